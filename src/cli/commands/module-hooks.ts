// Node's module hooks for a user's own files, on Oxc's resolver and transformer, which are Vite's too. Packages load as
// they are, so that a command and the module share one copy of this one.
import { readFileSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { ResolverFactory } from 'oxc-resolver'
import { transformSync } from 'oxc-transform'

/** Resolves to a module whose default export lists the exports of the user's files that have loaded. */
export const LISTING = 'request-group:listing'

const SCRIPT = /\.(m?[jt]s|[jt]sx)$/
const ASSET = /\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|woff2?)(\?.*)?$/
const EMPTY = "data:text/javascript,export default ''"

const resolver = new ResolverFactory({
  tsconfig: 'auto',
  conditionNames: ['node', 'import'],
  extensions: ['.ts', '.tsx', '.mts', '.js', '.jsx', '.mjs', '.json'],
  extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'] },
})
const own = new Set<string>()
const loaded: string[] = []

type Next<Result> = (subject: string, context: any) => Result

const found = (url: string) => ({ url, shortCircuit: true })

function adopt(url: string) {
  own.add(url)
  return found(url)
}

/** The first file comes with `?entry`, and each that one of the user's imports is theirs too, unless it is a package's. */
export function resolve<Result>(
  specifier: string,
  context: { parentURL?: string | undefined },
  next: Next<Result>,
) {
  if (specifier === LISTING) return found(LISTING)
  const entry = /^(file:.*)\?entry$/.exec(specifier)?.[1]
  if (entry) return adopt(entry)
  if (!own.has(context.parentURL!)) return next(specifier, context)
  if (ASSET.test(specifier)) return found(EMPTY)

  const { path } = resolver.resolveFileSync(fileURLToPath(context.parentURL!), specifier)
  const isPackage =
    path && /\.[cm]?js$/.test(path) && (path.includes('node_modules') || /^request-group\b/.test(specifier))
  if (!path || isPackage) return next(specifier, context)
  return adopt(pathToFileURL(path).href)
}

export function load<Result>(url: string, context: unknown, next: Next<Result>) {
  const module = (source: string) => ({ format: 'module', source, shortCircuit: true })
  if (url === LISTING)
    return module(`export default await Promise.all(${JSON.stringify(loaded)}.map((url) => import(url)))`)
  if (!own.has(url) || !(SCRIPT.test(url) || url.endsWith('.json'))) return next(url, context)
  const path = fileURLToPath(url)
  const source = readFileSync(path, 'utf8').replace(/^\uFEFF/, '')
  if (url.endsWith('.json')) return module(`export default JSON.parse(${JSON.stringify(source)})`)
  const isCommonJs = url.endsWith('.js') && !/^\s*(import|export)\b/m.test(source)
  if (isCommonJs) return next(url, context)

  const { code, errors } = transformSync(path, source, {
    target: 'node20.19',
    define: { 'import.meta.env': 'process.env' },
  })
  const [error] = errors
  if (error) {
    const line = Buffer.from(source).toString('utf8', 0, error.labels[0]?.start).split('\n').length
    throw new SyntaxError(`${error.message} (${path}:${line})`)
  }
  loaded.push(url)
  return module(code)
}
