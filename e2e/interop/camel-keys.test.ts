// A page that writes camelCase, on servers that speak snake_case and on the mock backend.
import { chromium } from 'playwright'
import { describe, expect, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { appFolder } from '../package/app.ts'
import { command, expectToCompile } from '../package/importer.ts'
import { startDjango, startFastApi } from './apps.ts'

const ada = {
  firstName: 'Ada',
  homeAddress: { address1: 'Elm Street', zipCode: 'N1' },
  scoresByGame: { four_square: 1, hideAndSeek: 2 },
}

const flow = `import { isApiError } from 'request-group'
  import { mockFetch } from 'request-group/mock'
  import { mockFromSchemas } from 'request-group/mock/generate'
  import { AddMember, api, client, ListMembers, ReadMember, RenameMember } from './api/index.js'
  const body = ${JSON.stringify(ada)}

  async function life({ send }: typeof client) {
    await send(new AddMember({ body: { ...body, firstName: 'Bob' } }))
    const added = await send(new AddMember({ body }))
    const params = { memberId: added.memberId }
    const found = await send(new ListMembers({ query: { firstName: 'Ada' } }))
    const renamed = await send(new RenameMember({ params, body: { firstName: 'Zoë' } }))
    return { added, found, renamed, read: await send(new ReadMember({ params })) }
  }

  export const onServer = async () => ({
    ...(await life(client)),
    taken: await client
      .send(new AddMember({ body: { ...body, firstName: 'Bob' } }))
      .catch((error: unknown) => isApiError(error, AddMember, 409) && error.body.takenName),
  })

  export async function onBackend() {
    const answer = mockFetch(mockFromSchemas(api, { stateful: true }))
    const wire: unknown[] = []
    async function fetch(request: Request) {
      const reply = await answer(request)
      wire.push(await reply.clone().json())
      return reply
    }
    return { ...(await life(client.with({ fetch }))), lastOnWire: wire.at(-1) }
  }`

function lifeOf(memberId) {
  const [added, renamed] = ['Ada', 'Zoë'].map((firstName) => ({ ...ada, memberId, firstName }))
  return { added, found: [added], renamed, read: renamed }
}

describe.each([
  ['FastAPI', startFastApi, '/openapi.json', 'summary'],
  ['Django REST framework', startDjango, '/spec.json', 'id'],
])('%s', (_, start, specPath, names) => {
  test.each(['zod', 'valibot'])('with %s', async (library) => {
    const server = await start()
    onTestFinished(server.close)
    const folder = appFolder()
    const flags = ['--out', 'api', '--schemas', library, '--names', names, '--keys', 'camel']
    expect(await command(folder, 'import', server.origin + specPath, ...flags)).toMatchObject({ status: 0 })
    await expectToCompile(folder, { 'flow.ts': flow })

    const browser = await chromium.launch(chromiumOptions)
    onTestFinished(() => browser.close())
    const page = await browser.newPage()
    const warnings = []
    page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()))
    await page.goto(`${server.origin}/app`)
    const content = bundle(`import * as flow from './flow.ts'; window.flow = flow`, folder)
    await page.addScriptTag({ type: 'module', content })
    await page.waitForFunction('window.flow')

    expect(await page.evaluate('flow.onServer()')).toEqual({ ...lifeOf(2), taken: 'Bob' })
    const mocked = await page.evaluate('flow.onBackend()')
    const { memberId } = mocked.added
    const lastOnWire = {
      member_id: memberId,
      first_name: 'Zoë',
      home_address: { address_1: 'Elm Street', zip_code: 'N1' },
      scores_by_game: ada.scoresByGame,
    }
    expect(mocked).toEqual({ ...lifeOf(memberId), lastOnWire })
    expect(warnings).toEqual([])
  })
})
