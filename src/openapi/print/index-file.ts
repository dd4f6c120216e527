import { importLine, list, literal, PURE } from './text.ts'

export function indexFile(classNames: string[], servers: string[]): string {
  return `import { requestGroup } from 'request-group'
${importLine(classNames, './requests.js')}
export * from './requests.js'
export * from './schemas.js'

/** The base URLs that the spec lists. */
export const servers = ${list('[', servers.map(literal))} as const

/** Every operation. Add auth and other settings through \`api.with({ … })\`. */
export const api = ${PURE} requestGroup(${servers[0] ? `{ baseUrl: ${literal(servers[0])} }` : '{}'}, ${list('[', classNames)})
`
}
