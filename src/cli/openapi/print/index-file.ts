import type { Scheme } from '../model/security.ts'
import type { Server } from '../model/servers.ts'
import type { Notes } from '../model/shape.ts'
import { key, list, literal } from '../../../testing/source-text.ts'
import { comment, importLine, PURE } from './text.ts'

const KEY_TYPE = 'string | (() => string | null | undefined | Promise<string | null | undefined>)'

function authHelpers(schemes: [name: string, scheme: Scheme, notes: Notes][]): string {
  if (schemes.length === 0) return ''
  const members = schemes.map(([name, scheme, notes]) => {
    if (scheme.kind !== 'apiKey') return `${comment(notes)}${key(name)}: ${scheme.kind}`
    const options = scheme.inQuery ? ", { in: 'query' }" : ''
    return `${comment(notes)}${key(name)}: (key: ${KEY_TYPE}) => apiKey(${literal(scheme.name)}, key${options})`
  })
  return `
/** A value for the \`auth\` setting, for each security scheme of the spec. */
export const auth = ${list('{', members)}
`
}

function serverFunction({ template }: Server, name: string): string {
  const variables = new Map(
    template.flatMap((part) => (typeof part === 'string' ? [] : [[part.name, part] as const])),
  )
  const fields = [...variables.values()].map((variable) => {
    const type = variable.choices.map(literal).join(' | ') || 'string'
    return `${key(variable.name)}${variable.default === undefined ? '' : '?'}: ${type}`
  })
  const pieces = template.filter(Boolean).map((part) => {
    if (typeof part === 'string') return literal(part)
    const value = `variables[${literal(part.name)}]${part.default === undefined ? '' : ` ?? ${literal(part.default)}`}`
    // A variable that stands for a name stays one name. Others stand for a path, or a host with its port.
    const isName =
      !/[/:]|^$/.test([part.default ?? '', ...part.choices].join('')) && part !== template.find(Boolean)
    return isName ? `encodeURIComponent(${value})` : `(${value})`
  })
  const isOptional = [...variables.values()].every((variable) => variable.default !== undefined)
  return `
/** A base URL of the spec, with its variables filled in. */
export function ${name}(variables: ${list('{', fields, ';')}${isOptional ? ' = {}' : ''}): string {
  return ${pieces.join(' + ')}
}
`
}

export function indexFile(
  classNames: string[],
  servers: Server[],
  schemes: [name: string, scheme: Scheme, notes: Notes][],
  hasExamples: boolean,
): string {
  const urls = servers.map(({ url }) => literal(url))
  const functions = servers
    .filter(({ template }) => template.length > 1)
    .map((server, index) => serverFunction(server, `serverUrl${index > 0 ? index + 1 : ''}`))
  const imports = importLine(
    new Set(['createClient', 'requestGroup', ...schemes.map(([, { kind }]) => kind)]),
    'request-group',
  )
  const settings = servers[0]?.url ? `{ baseUrl: ${urls[0]} }` : '{}'
  const group = `${PURE} requestGroup(${settings}, ${list('[', classNames)})`
  return `${imports}${importLine(classNames, './requests.js')}${importLine(hasExamples ? ['withExamples'] : [], './schemas.js')}
export * from './requests.js'
export * from './schemas.js'

/** The base URLs that the spec lists. */
export const servers = ${list('[', urls)} as const
${functions.join('')}${authHelpers(schemes)}
/** Every operation, for mocks, commands and \`methods()\`. An app that imports it bundles every class${hasExamples ? ' and example' : ''}. */
export const api = ${hasExamples ? `${PURE} withExamples(${group})` : group}

/** Sends the same requests, and lets an app bundle only those that it sends. Add auth through \`client.with({ … })\`. */
export const client = ${PURE} createClient(${settings}) as unknown as typeof api
`
}
