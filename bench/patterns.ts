// Compiles every `pattern` in the public specs.
import { globSync, readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { readPattern } from '../src/cli/openapi/model/pattern.ts'
import { fileOf, PUBLIC_SPECS } from './public-specs.ts'
import { report } from './report.ts'

function rowOf(label: string, files: string[]): string[] {
  const patterns = new Set<string>()
  for (const file of files)
    for (const [, text] of readFileSync(file, 'utf8').matchAll(/"pattern":\s*("(?:[^"\\]|\\.)*")/g))
      patterns.add(JSON.parse(text!))
  const read = [...patterns].map((pattern) => ({ pattern, result: readPattern(pattern) }))
  const skipped = read.filter(({ result }) => !result)
  if (process.env.VERBOSE)
    for (const { pattern, result } of read)
      if (!result || result.isRepaired) console.log(pattern, '→', result?.pattern)
  return [
    label,
    files.length,
    read.length,
    read.filter(({ result }) => result?.isRepaired).length,
    skipped.length,
  ].map(String)
}

report('Patterns in public specs', [
  ['specs', 'files', 'distinct patterns', 'repaired', 'skipped with a warning'],
  rowOf('The sample', PUBLIC_SPECS.map(fileOf)),
  rowOf('The whole directory', globSync(`${dirname(fileOf('any'))}/**/*.json`)),
])
