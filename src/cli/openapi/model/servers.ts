import type { Warn } from '../../../testing/problem.ts'
import { entriesOf, listOf } from '../read/json.ts'
import type { Spec } from '../read/read-spec.ts'

export interface Server {
  /** With its variables at their defaults. */
  url: string
  /** Literal text and variables in turn. */
  template: (string | Variable)[]
}

export interface Variable {
  name: string
  default: string | undefined
  choices: string[]
}

function templateOf(url: string, variables: unknown, warn: Warn): Server['template'] {
  const given = new Map(entriesOf(variables))
  return url.split(/{([^{}]*)}/).map((piece, index) => {
    if (index % 2 === 0) return piece
    const { default: value, enum: choices } = Object(given.get(piece))
    if (value == null) warn(`the server variable "${piece}" has no default. Set baseUrl, with serverUrl()`)
    return {
      name: piece,
      default: value == null ? undefined : `${value}`,
      choices: listOf(choices).map(String),
    }
  })
}

/** A relative URL starts from where the spec was fetched. */
function absolute(url: string, from: URL | undefined, warn: Warn): string {
  if (url.startsWith('//')) {
    if (!from) warn(`${url} has no scheme, so https is assumed. Set baseUrl if that is wrong`)
    return (from?.protocol ?? 'https:') + url
  }
  if (!from || /^([a-z][\w+.-]*:|{)/i.test(url)) return url
  return url.startsWith('/') ? from.origin + url : new URL('.', from).href + url.replace(/^\.(\/|$)/, '')
}

const hostOf = (url: string, scheme: string): string | undefined =>
  url.startsWith(scheme) ? url.slice(scheme.length).split('/')[0] : undefined

/** In the spec's order, except that a host's https comes before its plain http. */
export function serversOf(listed: unknown, from: URL | undefined, warn: Warn): Server[] {
  const servers = listOf(listed)
    .filter((server) => typeof server?.url === 'string')
    .map(({ url, variables }): Server => {
      const template = templateOf(absolute(url, from, warn), variables, warn)
      const filled = template.map((part) =>
        typeof part === 'string' ? part : (part.default ?? `{${part.name}}`),
      )
      return { url: filled.join(''), template }
    })
  const secureTwins = ({ url }: Server): Server[] => {
    const host = hostOf(url, 'http://')
    return servers.filter((other) => host && hostOf(other.url, 'https://') === host)
  }
  return [...new Set(servers.flatMap((server) => [...secureTwins(server), server]))]
}

export const isSameUrl = (a: string, b: string): boolean => a.replace(/\/+$/, '') === b.replace(/\/+$/, '')

/** The group's servers. Where the root lists none and all operations agree, theirs are the group's. */
export function groupServers({ servers, operations }: Spec, from: URL | undefined, warn: Warn): Server[] {
  const ofRoot = serversOf(servers, from, warn)
  if (ofRoot.length > 0) return ofRoot
  const isShared = new Set(operations.map((one) => JSON.stringify(one.servers))).size === 1
  return serversOf((isShared && operations[0]!.servers) || (from && [{ url: '/' }]), from, warn)
}
