// The output answers on the least version of its library as it does on the newest.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { installOnDemand } from '../../scripts/on-demand.js'
import { appFolder } from '../package/app.ts'
import { command, runApp } from '../package/importer.ts'
import { compile, compilers, writeFiles } from '../support/run.ts'

const spec = readFileSync('e2e/released/e4572de/plans.yaml', 'utf8').replaceAll('steps', 'sub_steps')
const app = `import { AddPlan, client } from './api/index.ts'
  const at = '1970-01-01T00:00:01.000Z'
  const step = (kind) => ({ kind: 'group', sub_steps: [{ kind: 'group', sub_steps: [{ kind, at }] }] })
  const plan = { id: 1, title: 'Paint', due: at, price: { amount: 0.3 }, place: [1.5], step: step('task') }
  const read = AddPlan.response['~standard'].validate(plan).value
  const answerTo = (change) =>
    client.send(new AddPlan({ body: read }), { fetch: async (sent) => Response.json({ ...(await sent.json()), ...change }) })
      .catch((error) => /reply\\.\\w+/.exec(error.message)?.[0] ?? error.message)
  const changes = [{}, { price: { amount: 0.35 } }, { price: { amount: 1, tip: 1 } }, { place: [] }, { step: step('other') }]
  console.log(JSON.stringify({ plan, answers: await Promise.all(changes.map(answerTo)) }))`

test.each([
  ['valibot', '1.5.0', []],
  ['valibot', '1.5.0', ['--dates', '--keys', 'camel']],
  ['zod', '4.0.0', []],
  ['zod', '4.1.1', ['--dates', '--keys', 'camel']],
])('%s %s compiles and runs the output, with %j', async (library, version, flags) => {
  const folder = appFolder()
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(await installOnDemand(library, version), join(folder, 'node_modules', library))
  writeFiles(folder, { 'spec.yaml': spec })
  expect(
    await command(folder, 'import', 'spec.yaml', '--out', 'api', '--schemas', library, ...flags),
  ).toEqual({
    status: 0,
    output: 'Wrote 2 request classes to api.',
  })
  expect(await compile(compilers[1].tsc, folder, {})).toEqual({ status: 0, output: '' })
  const { plan, answers } = await runApp(folder, app)
  const read = JSON.parse(
    JSON.stringify(plan).replaceAll('sub_steps', flags.includes('camel') ? 'subSteps' : '$&'),
  )
  expect(answers).toEqual([read, 'reply.price', 'reply.price', 'reply.place', 'reply.step'])
})
