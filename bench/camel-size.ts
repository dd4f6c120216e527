// What --keys camel adds to an app that sends three operations of GitHub's spec, and that other apps pay nothing for it.
import { writeFiles } from '../e2e/support/run.ts'
import { generate } from '../src/cli/openapi/generate.ts'
import type { Generated } from '../src/cli/openapi/generate.ts'
import { importerOf } from './importer-of.ts'
import { githubSpec } from './public-specs.ts'
import { report } from './report.ts'
import { bundlesOf, CLASSES, gzipped, using } from './three-operations.ts'
import { workFolder } from './work-folder.ts'

/** The last commit whose importer has no --keys. */
const BEFORE = '2e6d336'
const spec = await githubSpec()
const generateBefore = await importerOf(BEFORE)

function appsOf({ files }: Generated): Promise<string[]> {
  const folder = workFolder()
  writeFiles(folder, files)
  return bundlesOf(using(['client', ...CLASSES], './index.js'), folder)
}

const bytes = (code: string): string => gzipped(code).toLocaleString('en')
const ratio = (code: string, base: string): string => (gzipped(code) / gzipped(base)).toFixed(3)
const classesIn = (code: string): string => `${code.match(/\boperation=["`]/g)?.length ?? 0}`

const rows: string[][] = []
for (const schemas of ['typed', 'zod', 'valibot'] as const) {
  const before = await appsOf(generateBefore(spec, { schemas }))
  const without = await appsOf(generate(spec, { schemas }))
  const camel = schemas === 'typed' ? [] : await appsOf(generate(spec, { schemas, camelKeys: true }))
  for (const [index, bundler] of ['Vite', 'esbuild'].entries()) {
    const [old, plain, renamed] = [before[index]!, without[index]!, camel[index]]
    const withFlag = renamed ? [bytes(renamed), ratio(renamed, plain), classesIn(renamed)] : ['', '', '']
    rows.push([`${schemas}, ${bundler}`, bytes(plain), ratio(plain, old), ...withFlag])
  }
}
report("Three operations of GitHub's spec, in bytes, minified and gzipped", [
  ['output', 'without the flag', `to ${BEFORE}`, 'with it', 'to without', 'classes kept'],
  ...rows,
])
