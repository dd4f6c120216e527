import { formDecoded } from '../../core/values/form-decoded.ts'

/** In a browser a request cannot show its cookies, and MSW gives them beside it. */
export const cookiesBeside = new WeakMap<Request, Record<string, string>>()

export function cookiesOf(request: Request): Record<string, string> {
  const header = request.headers.get('cookie') ?? globalThis.document?.cookie ?? ''
  const pairs = Array.from(header.matchAll(/([^=;\s]+)=([^;]*)/g), ([, name, value]) => [
    name,
    formDecoded(value!.replaceAll('+', '%2B')),
  ])
  return cookiesBeside.get(request) ?? Object.fromEntries(pairs)
}
