import { cpSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { appFolder } from './app.ts'
import { command, compileAndRun } from './importer.ts'

const RELEASE = resolve('e2e/released/e4572de')
const program = readFileSync(join(RELEASE, 'plans.ts'), 'utf8')

const price = { amount: 0.3, currency: 'EUR' }
const task = { kind: 'task', at: '1970-01-01T00:00:01.000Z' }
const step = { kind: 'group', steps: [{ kind: 'group', steps: [task] }] }
const expected = {
  sent: [{ title: 'Paint', due: '1970-01-01T00:00:00.000Z', price, place: [1.5], step }],
  read: [0, [1000]],
  refused: ['body.price', 'body.price', 'body.place', 'body.step'],
  kept: ['Paint', 0, price, [1000]],
  faked: ['Move house', true],
}

test.each(['zod', 'valibot'])(
  'a program runs on the %s code that e4572de generated, and again once a new import has replaced it',
  async (library) => {
    const folder = appFolder()
    cpSync(join(RELEASE, library), join(folder, 'api'), { recursive: true })
    expect(await compileAndRun(folder, program)).toEqual(expected)

    const flags = ['--out', 'api', '--schemas', library, '--dates']
    expect(await command(folder, 'import', join(RELEASE, 'plans.yaml'), ...flags)).toMatchObject({
      status: 0,
    })
    expect(await compileAndRun(folder, program)).toEqual(expected)
  },
)
