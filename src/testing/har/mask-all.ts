import type { Warn } from '../problem.ts'
import type { Exchange } from './exchange.ts'
import { inspectReply } from './inspect.ts'
import { maskCall } from './mask-call.ts'
import type { Subject } from './mask-call.ts'
import { standIns } from './stand-ins.ts'
import { labelOf } from './traffic.ts'

/** Masks the credentials of these calls, with stand-ins that the classes' schemas take. `stock` ends up with the counts. */
export async function maskAll(
  calls: Subject[],
  warnAbout: (subject: string) => Warn,
  stock = standIns(),
): Promise<Exchange[]> {
  for (const call of calls) maskCall(call, stock)

  for (const call of calls) {
    const endpoint = call.candidates[0]?.endpoint
    const inReply = new Set<string>()
    let masked = maskCall(call, stock, inReply)
    if (!endpoint || inReply.size === 0) continue
    const before = new Set((await inspectReply(endpoint, call.exchange)).map(({ at }) => at))
    for (let added; (added = (await inspectReply(endpoint, masked)).find(({ at }) => !before.has(at)));) {
      if (!stock.liken(inReply)) {
        warnAbout(labelOf(endpoint))(
          `${added.at} is masked, and now fails its schema. Write a value that passes into the file`,
        )
        break
      }
      masked = maskCall(call, stock)
    }
  }
  stock.counts.clear()
  return calls.map((call) => maskCall(call, stock))
}
