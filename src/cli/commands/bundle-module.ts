// Bundles a user's module for this process, with the packages that it imports, as their own bundler would.
import { readFile } from 'node:fs/promises'
import { dirname, extname } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { BuildOptions, Loader, Plugin } from 'esbuild'
import { ownTsconfig } from './own-tsconfig.ts'

const SCRIPT = /\.[cm]?[jt]sx?$/
const STYLE = /\.(css|s[ac]ss|less|styl)$/
const ASSET =
  /\.(css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|pdf|txt|webmanifest)$|\?(url|inline|react|(shared)?worker)\b/

/** This package stays outside the bundle, so that a command and the module share one copy of it. */
const shareThisPackage: Plugin = {
  name: 'share',
  setup(build) {
    build.onResolve({ filter: /^request-group(\/|$)/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || kind === 'require-call') return undefined
      const found = await build.resolve(path, { kind, resolveDir, pluginData: true })
      return found.path.endsWith('.js') ? { path: pathToFileURL(found.path).href, external: true } : undefined
    })
  },
}

/** Styles and pictures are empty, and `?raw` gives a file's text. */
const assets: Plugin = {
  name: 'assets',
  setup(build) {
    build.onResolve({ filter: /\?raw$/ }, async ({ path, kind, resolveDir }) => {
      const { path: file, errors } = await build.resolve(path.slice(0, -4), {
        kind,
        resolveDir,
        pluginData: true,
      })
      return { path: file, errors, namespace: 'raw' }
    })
    build.onResolve({ filter: ASSET }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData) return undefined
      // `./invoice.pdf` may be invoice.pdf.ts. A script of styles, such as theme.css.ts, runs only under its plug-in.
      const found = await build.resolve(path, { kind, resolveDir, pluginData: true })
      const isScript = SCRIPT.test(found.path) && !found.suffix && !STYLE.test(path)
      return isScript ? undefined : { path, namespace: 'asset' }
    })
    build.onLoad({ filter: /^/, namespace: 'raw' }, async ({ path }) => ({
      contents: await readFile(path),
      loader: 'text',
    }))
    build.onLoad({ filter: /^/, namespace: 'asset' }, () => ({ contents: '', loader: 'text' }))
  },
}

/** A native addon is loaded from where it lies. */
const addons: Plugin = {
  name: 'addons',
  setup(build) {
    build.onLoad({ filter: /\.node$/, namespace: 'file' }, ({ path }) => ({
      contents: `module.exports = __requireFrom(${JSON.stringify(path)})(${JSON.stringify(path)})`,
    }))
  },
}

/** What cannot be found or read throws only once it is run, with its name as `unbuilt`. */
export const failWhenRun: Plugin = {
  name: 'fail-when-run',
  setup(build) {
    build.onResolve({ filter: /^/ }, async ({ path, kind, resolveDir, importer, pluginData }) => {
      if (pluginData) return undefined
      const found = await build.resolve(path, { kind, resolveDir, importer, pluginData: true })
      const isReadable = found.external || SCRIPT.test(found.path) || /\.(json|node)$/.test(found.path)
      return isReadable ? undefined : { path, namespace: 'unbuilt' }
    })
    build.onLoad({ filter: /^/, namespace: 'unbuilt' }, ({ path }) => ({
      contents: `const unbuilt = ${JSON.stringify(path)}
        module.exports = {}
        throw Object.assign(new Error('Cannot load ' + unbuilt), { code: 'MODULE_NOT_FOUND', unbuilt })`,
    }))
  },
}

/** What names a file's own place, with the variable that stands for it in the bundle. */
const PLACES = {
  'import.meta.url': '__ownUrl',
  'import.meta.filename': '__ownFile',
  'import.meta.dirname': '__ownFolder',
  __filename: '__ownFile',
  __dirname: '__ownFolder',
}

/** Lets each file know its own place and tsconfig, and lists the exports of the user's files. No line moves. */
const ownFiles = (module: string): Plugin => ({
  name: 'own-files',
  setup(build) {
    const compile = ownTsconfig(build, module)
    build.onLoad({ filter: SCRIPT, namespace: 'file' }, async ({ path }) => {
      let contents = await readFile(path, 'utf8')
      const [url, file, folder] = [pathToFileURL(path).href, path, dirname(path)].map((text) =>
        JSON.stringify(text),
      )
      if (Object.keys(PLACES).some((name) => contents.includes(name)))
        contents = `var __ownUrl = ${url}, __ownFile = ${file}, __ownFolder = ${folder};${contents.replace(/^#!.*/, '')}`
      const loader = extname(path).replace(/^\.[cm]?/, '') as Loader
      if (/[\\/]node_modules[\\/]/.test(path)) return { contents, loader }
      if (/^\s*export\b/m.test(contents))
        contents += `\n;import * as __self from ${file}; __ownExports.push(__self)`
      return compile(path, contents, loader)
    })
  },
})

/** The bundle exports the module's `exports`, and those of all the user's files as `__ownExports`. */
export function bundleOptions(path: string, outfile: string, env: object): BuildOptions {
  return {
    stdin: { contents: `export * as exports from ${JSON.stringify(path)}`, resolveDir: dirname(path) },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    mainFields: ['module', 'main'],
    jsx: 'automatic',
    // Commands show a class's name, which a bundle would change where two are alike.
    keepNames: true,
    define: { ...PLACES, 'import.meta.env': '__env' },
    banner: {
      // Behind Vite's variables lie all the others, since Astro, Rsbuild and `envPrefix` have prefixes of their own.
      js: `import { createRequire as __requireFrom } from 'node:module'; const require = __requireFrom(${JSON.stringify(path)}); export const __ownExports = []; const __env = { __proto__: globalThis.process.env, ...${JSON.stringify(env)} };`,
    },
    plugins: [shareThisPackage, assets, addons, ownFiles(path)],
    logLevel: 'silent',
  }
}
