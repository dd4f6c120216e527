// A program that reads prices from streams which end in the middle of a line, where 2500 was meant.
import { ApiRequest, NetworkError, ndjson, requestGroup, sse, typed } from 'request-group'

class Prices extends ApiRequest<typeof Prices> {
  static readonly method = 'GET'
  static readonly path = '/prices'
  static readonly response = sse(typed<number>())
}

class PricesUntilDone extends ApiRequest<typeof PricesUntilDone> {
  static readonly method = 'GET'
  static readonly path = '/prices/all'
  static readonly response = sse(typed<number>(), { until: '[DONE]' })
}

class Rows extends ApiRequest<typeof Rows> {
  static readonly method = 'GET'
  static readonly path = '/rows'
  static readonly response = ndjson(typed<{ price: number }>())
}

const api = requestGroup({ baseUrl: 'http://api.test' }, [Prices, PricesUntilDone, Rows])
const giving = (body: string) => ({ fetch: async () => new Response(body) })

async function read<Item>(items: AsyncIterable<Item>, priceOf: (item: Item) => number) {
  const prices: (number | string)[] = []
  try {
    for await (const item of items) prices.push(priceOf(item))
  } catch (error) {
    prices.push(error instanceof NetworkError ? 'cut' : 'unreadable')
  }
  return prices
}

const events = async (request: Prices | PricesUntilDone, body: string) =>
  read(await api.send(request, giving(body)), ({ data }) => data)
const rows = async (body: string) => read(await api.send(new Rows(), giving(body)), ({ price }) => price)

console.log(
  JSON.stringify([
    await events(new Prices(), 'data: 2400\n\ndata: 25'),
    await events(new Prices(), 'data: 2400\n\ndata: 25\nevent: withdr'),
    await events(new PricesUntilDone(), 'data: 2400\n\ndata: 25'),
    await rows('{"price":2400}\n{"price":25'),
    await rows('{"price":2400}\n{"price":2500}'),
  ]),
)
