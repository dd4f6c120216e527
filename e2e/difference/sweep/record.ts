// Runs the specs of e2e/sweep on a release, and stores what its judge was given.
import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import type { Plugin } from 'esbuild'
import { chromiumOptions } from '../../../scripts/programs.ts'
import { RECORDED_WITH } from '../releases.ts'
import { entriesOf, ROOT, versionOf } from '../versions.ts'
import { OBSERVATIONS, withRecorder } from './judges.ts'

const release = versionOf(RECORDED_WITH)
// Playwright looks for no spec under node_modules.
const folder = join(ROOT, '.generated-observations')
const log = join(folder, 'cases.ndjson')

const recorder: Plugin = {
  name: 'recorder',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^request-group/ }, ({ path }) => ({
      path: join(release.root, 'src', `${entriesOf(release)[path]}.ts`),
    }))
    // These find files from their own place.
    onResolve({ filter: /\/scripts\// }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path),
      external: true,
    }))
    onLoad({ filter: /sweep\/cases\.ts$/ }, ({ path }) => ({
      contents: withRecorder(readFileSync(path, 'utf8'), log),
      loader: 'ts',
    }))
  },
}

mkdirSync(folder, { recursive: true })
process.on('exit', () => rmSync(folder, { recursive: true }))
await build({
  entryPoints: ['verdicts', 'sweep'].map((name) => join(ROOT, `e2e/sweep/${name}.spec.ts`)),
  outdir: folder,
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  tsconfigRaw: {},
  plugins: [recorder],
})
const config = { timeout: 180_000, workers: 2, fullyParallel: true, use: { launchOptions: chromiumOptions } }
writeFileSync(join(folder, 'playwright.config.js'), `export default ${JSON.stringify(config)}`)
const { status } = spawnSync('playwright', ['test', '-c', folder], { cwd: ROOT, stdio: 'inherit' })
if (status !== 0) throw new Error('A spec failed, so the stored observations are left as they were.')

const cases = readFileSync(log, 'utf8').trim().split('\n').toSorted()
writeFileSync(OBSERVATIONS, gzipSync(`[${cases.join(',\n')}]`, { level: 9 }))
console.log(`Stored ${cases.length} cases.`)
