// Gathers the verdicts on single calls into what `check` prints.
import { codecOf } from '../../core/formats/json.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import { isUnchecked } from '../../core/schema.ts'
import { looksRandom } from '../../core/masking/credentials.ts'
import { schemasIn } from './declared.ts'
import { scrubberFor, withoutValues } from './describe-fault.ts'
import { lacksBody } from './inspect.ts'
import type { Fault } from './inspect.ts'
import type { Checked } from './live.ts'
import type { RecordedCall } from './traffic.ts'

interface Named {
  class: string
  endpoint: string
}

interface Seen {
  count: number
  /** The index in `log.entries` of the first. */
  entry: number
}

export interface Finding extends Named, Fault, Seen {
  source: 'recording' | 'live'
}

export interface Report {
  ok: boolean
  calls: { recorded: number; live: number }
  findings: Finding[]
  unmatched: (Seen & { method: string; path: string })[]
  neverSeen: Named[]
  noSchema: Named[]
  /** Classes of which a reply was recorded without its body. */
  noBody: Named[]
}

const named = ({ definition, identity }: Endpoint): Named => ({
  class: (definition as unknown as Function).name,
  endpoint: identity,
})

/** Counts what is alike. `describe` runs only for the first of each kind, since masking takes time. */
function tally<Item>() {
  const found = new Map<string, Item & Seen>()
  return {
    add(key: string, { exchange }: RecordedCall, describe: () => Item): void {
      if (!found.has(key)) found.set(key, { ...describe(), count: 0, entry: exchange.index })
      found.get(key)!.count++
    },
    list: () => [...found.values()],
  }
}

/** Ids and list indexes become `*`, so that calls group, and no token shows. */
const general = (text: string, separator: string): string =>
  text
    .split(separator)
    .map((part) => (/^\d+$/.test(part) || looksRandom(part) ? '*' : part))
    .join(separator)

function hasNoSchema({ definition: { body, response } }: Endpoint): boolean {
  return [body, response].flatMap((payload) => schemasIn(codecOf(payload))).some(isUnchecked)
}

export function reportOn(
  endpoints: Endpoint[],
  recorded: Checked[],
  live: Checked[],
  strays: RecordedCall[],
): Report {
  const findings = tally<Omit<Finding, keyof Seen>>()
  for (const [source, calls] of [
    ['recording', recorded],
    ['live', live],
  ] as const) {
    for (const call of calls) {
      const places = new Map(
        call.faults.map((fault) => [general(fault.at, '.'), fault] as const).toReversed(),
      )
      for (const [at, fault] of [...places].toReversed()) {
        findings.add(`${source} ${call.endpoint.identity} ${at}`, call, () => ({
          ...named(call.endpoint),
          source,
          ...withoutValues({ ...fault, at }, scrubberFor(call)),
        }))
      }
    }
  }

  const unmatched = tally<{ method: string; path: string }>()
  for (const call of strays) {
    const { method, url } = call.exchange
    const path = general(url.pathname, '/')
    unmatched.add(`${method} ${path}`, call, () => ({ method, path: scrubberFor(call)(path) }))
  }

  const seen = new Set(recorded.map(({ endpoint }) => endpoint))
  const unread = new Set(
    recorded
      .filter(({ endpoint, exchange }) => lacksBody(endpoint, exchange))
      .map(({ endpoint }) => endpoint),
  )
  return {
    ok: findings.list().length + strays.length === 0,
    calls: { recorded: recorded.length + strays.length, live: live.length },
    findings: findings.list(),
    unmatched: unmatched.list(),
    neverSeen: endpoints.filter((endpoint) => !seen.has(endpoint)).map(named),
    noSchema: endpoints.filter(hasNoSchema).map(named),
    noBody: [...unread].map(named),
  }
}
