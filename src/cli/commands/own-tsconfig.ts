// Gives each file its own tsconfig. esbuild does not follow `references`, which Vite's templates use, and its
// `tsconfig` option holds for all files. So a file that needs it is compiled before it is bundled.
import Module from 'node:module'
import { dirname, join, relative, resolve } from 'node:path'
import { transform } from 'esbuild'
import type { Loader, OnLoadResult, PluginBuild, TransformFailure, TsconfigRaw } from 'esbuild'
import { createFilesMatcher, createPathsMatcher, findTsconfig, parseTsconfig } from 'get-tsconfig'
import type { TsConfigJsonResolved } from 'get-tsconfig'

interface Project {
  path: string
  config: TsConfigJsonResolved
  includes(file: string): unknown
  /** The paths that an import may stand for. */
  aliases: ((specifier: string) => string[]) | null
}

/** As esbuild prints them: a statement starts its line, and a specifier has double quotes. */
const IMPORTS = [
  /^(?:import|(?:import|export) [^"`;=]*? from) /,
  /\b(?:import|require)\((?:\s|\/\*.*?\*\/|\/\/.*\n)*/,
]
const SPECIFIER = new RegExp(`(${IMPORTS.map(({ source }) => source).join('|')})"([^."][^"\\n]*)"`, 'gm')

function readProject(path: string): Project | undefined {
  try {
    const found = { path, config: parseTsconfig(path) }
    return { ...found, includes: createFilesMatcher(found), aliases: createPathsMatcher(found) }
  } catch {
    // One that a framework has yet to generate is missing. If its aliases are needed, the import says so.
    return undefined
  }
}

/** `entry` is the project of the module, if a reference leads to it. `of` gives none where esbuild needs no help. */
function projectsFor(module: string) {
  const known = new Map<string, Project | undefined>()

  function projectAt(path: string | undefined): Project | undefined {
    if (path && !known.has(path)) known.set(path, readProject(path))
    return path ? known.get(path) : undefined
  }

  function referenced(
    from: Project | undefined,
    file: string,
    seen = new Set<Project>(),
  ): Project | undefined {
    if (!from || seen.has(from)) return undefined
    seen.add(from)
    const projects = (from.config.references ?? [])
      .map(({ path }) => resolve(dirname(from.path), path))
      .map((path) => projectAt(path.endsWith('.json') ? path : join(path, 'tsconfig.json')))
    // A bundler takes JavaScript without `allowJs`.
    const names = [file, file.replace(/\.([cm]?)js(x?)$/, '.$1ts$2')]
    return (
      projects.find((project) => names.some((name) => project?.includes(name))) ??
      projects.map((project) => referenced(project, file, seen)).find(Boolean)
    )
  }

  const nearestTo = (file: string) => projectAt(findTsconfig(dirname(file)))
  const entry = referenced(nearestTo(module), module)

  function of(file: string): Project | undefined {
    const nearest = nearestTo(file)
    const onlyRefers = nearest?.config.files?.length === 0 && !nearest.config.include?.length
    return referenced(nearest, file) ?? (entry && (nearest && !onlyRefers ? nearest : entry))
  }
  return { entry, of }
}

/** Gives a function that prepares a user's file for the bundle of `module`. */
export function ownTsconfig(build: PluginBuild, module: string) {
  const projects = projectsFor(module)
  const sourceMaps = new Map<string, string>()

  async function unaliased(specifier: string, file: string, { aliases }: Project): Promise<string> {
    // A file whose project has no aliases may use the module's, where no package has that name.
    const paths = (aliases ?? projects.entry?.aliases)?.(specifier) ?? []
    if (paths.length === 0) return specifier
    for (const path of aliases ? paths : [specifier, ...paths]) {
      const options = { kind: 'import-statement', resolveDir: dirname(file), pluginData: true } as const
      const found = await build.resolve(path, options)
      if (found.errors.length === 0 && found.namespace !== 'unbuilt' && !path.endsWith('.d.ts')) return path
    }
    return specifier
  }

  /** In the text, because esbuild ignores the `type` in the package.json of a file that a plug-in resolves. */
  async function withoutAliases(code: string, file: string, project: Project): Promise<string> {
    const paths = await Promise.all(
      Array.from(code.matchAll(SPECIFIER), ([, , specifier]) => unaliased(specifier!, file, project)),
    )
    return code.replace(SPECIFIER, (whole, start, specifier) => {
      const path = paths.shift()
      return path === specifier ? whole : start + JSON.stringify(path)
    })
  }

  // The bundler's errors count the lines of the compiled text.
  build.onEnd(({ errors }) => {
    for (const { location } of errors) {
      const map = location && sourceMaps.get(resolve(location.file))
      if (!map || !Module.SourceMap) continue
      const entry = new Module.SourceMap(JSON.parse(map)).findEntry(location.line - 1, location.column)
      if ('originalLine' in entry) location.line = entry.originalLine + 1
    }
  })

  return async function compile(file: string, contents: string, loader: Loader): Promise<OnLoadResult> {
    const project = projects.of(file)
    if (!project) return { contents, loader }
    const { compilerOptions = {} } = project.config
    const { target, jsx } = build.initialOptions
    try {
      const { code, map } = await transform(contents, {
        loader,
        target: target!,
        jsx: jsx!,
        keepNames: true,
        charset: 'utf8',
        sourcefile: file,
        sourcemap: 'both',
        sourcesContent: false,
        tsconfigRaw: { compilerOptions } as TsconfigRaw,
        // No field is left for the nearest tsconfig to give another meaning.
        supported: { 'class-field': false, 'class-static-field': false },
      })
      sourceMaps.set(file, map)
      // Only TypeScript may export a type as if it were a value, but it also drops the imports that are unused.
      const mayExportTypes = loader.startsWith('ts') && !compilerOptions.verbatimModuleSyntax
      return { contents: await withoutAliases(code, file, project), loader: mayExportTypes ? 'ts' : 'js' }
    } catch (error) {
      const { errors } = error as Partial<TransformFailure>
      if (!errors) throw error
      for (const { location } of errors) if (location) location.file = relative('.', file)
      return { errors }
    }
  }
}
