// Runs every benchmark, or the named ones: npm run bench -- stream-memory
import { cpus } from 'node:os'

const ALL = [
  'calls',
  'large-replies',
  'upload',
  'size',
  'type-check',
  'shared-signal',
  'stream-memory',
  'openapi',
  'real-specs',
  'printers',
  'validation',
  'camel-keys',
  'har',
  'generated-size',
  'camel-size',
  'patterns',
  'masking',
  'stateful',
  'sweep',
  'real-apps',
]

const chosen = process.argv.length > 2 ? process.argv.slice(2) : ALL
const unknown = chosen.find((name) => !ALL.includes(name))
if (unknown) throw new Error(`Unknown benchmark "${unknown}". Choose from ${ALL.join(', ')}.`)

console.log(`Node ${process.version}, ${cpus()[0]?.model}`)
for (const name of chosen) await import(`./${name}.ts`)
