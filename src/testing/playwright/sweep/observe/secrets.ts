// Keeps what looks like a credential in a run's URLs out of all that the run observes.
import { isCredential } from '../../../../core/masking/credentials.ts'
import { MASK } from '../../../../core/masking/mask.ts'
import { mayBeCredential } from '../learn.ts'

export function secretsIn(href: string): string[] {
  const { pathname, search, hash, password } = new URL(href)
  const segments = `${pathname}/${hash.slice(1).split('?')[0]}`.split('/')
  const pairs = [...`${search}${hash}`.matchAll(/[?&#]([^=&#?]+)=([^&#]+)/g)]
  return [
    password,
    ...segments.filter((segment, index) => mayBeCredential(segment, segments[index - 1] ?? '')),
    ...pairs.flatMap(([, name, value]) =>
      isCredential(value!, [name!], { isSent: true, isInUrl: true }) || mayBeCredential(value!, '')
        ? value!
        : [],
    ),
  ].filter(({ length }) => length >= 6)
}

export class Secrets {
  readonly #known = new Set<string>()

  note(href: string): void {
    for (const secret of URL.canParse(href) ? secretsIn(href) : []) this.#known.add(secret)
  }

  /** A copy of plain data, with none of them in its texts. */
  without<Data>(data: Data): Data {
    if (this.#known.size === 0 || data === null) return data
    if (typeof data === 'string')
      return [...this.#known].reduce((text, one) => text.replaceAll(one, MASK), data as string) as Data
    if (Array.isArray(data)) return data.map((item) => this.without(item)) as Data
    if (typeof data !== 'object') return data
    return Object.fromEntries(
      Object.entries(data).map(([name, value]) => [name, this.without(value)]),
    ) as Data
  }
}
