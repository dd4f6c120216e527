// The time of masking as its input grows, and its mistakes on the fields of the public specs.
import { readFileSync } from 'node:fs'
import { maskBody, starring } from '../src/core/masking/mask.ts'
import { fileOf, PUBLIC_SPECS } from './public-specs.ts'
import { report } from './report.ts'
import { interleave, median, spreadOfRatios } from './rounds.ts'

const USUAL_LENGTH = 20_000
const UNITS = {
  'a list of JSON objects': '{"id":1,"token":"abc","url":"/a?b=c"},',
  'a form': 'a=1&password=2&',
  XML: '<a name="password"><b>1</b>',
  '`a=`, repeated': 'a=',
  'encoded pairs': 'a=%25%3D:',
  'open brackets': '[{"token":',
  'starts of JWTs': 'eyJaaaaa-',
}

const times = [['input', 'time at 20 KB', 'ten times the size']]
for (const [name, unit] of Object.entries(UNITS)) {
  const { one, ten } = await interleave(['one', 'ten'], 11, async (size) => {
    const text = unit.repeat(((size === 'one' ? 1 : 10) * USUAL_LENGTH) / unit.length)
    const start = performance.now()
    maskBody(text)
    return performance.now() - start
  })
  times.push([name, `${median(one).toFixed(1)} ms`, spreadOfRatios(ten, one)])
}
report('Masking', times)

/** The first text that any spec gives as an example of each field. */
const examples = new Map<string, string>()
function gather(node: any, name: string, isExample: boolean): void {
  if (typeof node === 'string' && isExample && node && !examples.has(name)) examples.set(name, node)
  if (typeof node !== 'object' || !node) return
  for (const [key, value] of Object.entries(node)) {
    const startsExample = !isExample && key === 'example'
    gather(
      value,
      startsExample || Array.isArray(node) || (!isExample && /^(schema|items)$/.test(key))
        ? node.in
          ? node.name
          : name
        : key,
      isExample || startsExample,
    )
  }
}
for (const spec of PUBLIC_SPECS) gather(JSON.parse(readFileSync(fileOf(spec), 'utf8')), '', false)

/** The names whose value lets its holder in. They are model-labelled, and every other name counts as data. */
const secrets = new Set(readFileSync('bench/secret-names.txt', 'utf8').split('\n'))
const rows = [['in a', 'fields', 'secrets', 'secrets kept', 'data masked']]
for (const isSent of [true, false]) {
  const isMasked = ([name, value]: [string, string]): boolean => {
    const text = JSON.stringify({ [name]: value })
    return maskBody(text, starring({ isSent })) !== text
  }
  const all = [...examples]
  const kept = all.filter((field) => secrets.has(field[0]) && !isMasked(field))
  const masked = all.filter((field) => !secrets.has(field[0]) && isMasked(field))
  if (process.env.VERBOSE) console.log({ kept, masked })
  rows.push([
    isSent ? 'request' : 'reply',
    ...[all, all.filter(([name]) => secrets.has(name)), kept, masked].map(({ length }) => `${length}`),
  ])
}
report('Mistakes of masking, against model-labelled names', rows)
