import { globSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { appFolder } from '../package/app.ts'
import { compareKeysOf } from '../support/compare-keys-of.ts'

test('under --keys camel, each of @readme/oas-examples sends the same bytes, and its replies come back whole', async () => {
  const specs = globSync(resolve('node_modules/@readme/oas-examples/[23].*/json/*.json')).toSorted()
  const results = (await compareKeysOf(specs, appFolder())).flatMap((found, index) =>
    found.map((one) => ({ spec: specs[index], ...one })),
  )
  for (const kind of ['requests', 'replies']) {
    const faults = results.flatMap((one) => one[kind].faults.map((fault) => `${one.spec}: ${fault}`))
    expect(faults).toEqual([])
    expect(results.reduce((sum, one) => sum + one[kind].renamed, 0)).toBeGreaterThan(50)
  }
})
