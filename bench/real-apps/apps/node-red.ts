// Node-RED's editor, which is written with jQuery and D3.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { writeFiles } from '../../../e2e/support/run.ts'
import { startProgram } from '../../../e2e/support/start-program.ts'
import { installOnDemand } from '../../../scripts/on-demand.js'
import type { RealApp } from '../app.ts'

class GetTheme extends ApiRequest<typeof GetTheme> {
  static readonly method = 'GET'
  static readonly path = '/theme'
  static readonly response = typed<unknown>()
}

class GetSettings extends ApiRequest<typeof GetSettings> {
  static readonly method = 'GET'
  static readonly path = '/settings'
  static readonly response = typed<unknown>()
}

class GetNodeMessages extends ApiRequest<typeof GetNodeMessages> {
  static readonly method = 'GET'
  static readonly path = '/nodes/messages'
  static readonly response = typed<unknown>()
}

class ListIcons extends ApiRequest<typeof ListIcons> {
  static readonly method = 'GET'
  static readonly path = '/icons'
  static readonly response = typed<unknown>()
}

class ListNodes extends ApiRequest<typeof ListNodes> {
  static readonly method = 'GET'
  static readonly path = '/nodes'
  static readonly response = typed<unknown>()
}

class GetFlows extends ApiRequest<typeof GetFlows> {
  static readonly method = 'GET'
  static readonly path = '/flows'
  static readonly response = typed<unknown>()
}

class Deploy extends ApiRequest<typeof Deploy> {
  static readonly method = 'POST'
  static readonly path = '/flows'
  static readonly response = typed<unknown>()
}

class Inject extends ApiRequest<typeof Inject> {
  static readonly method = 'POST'
  static readonly path = '/inject/{id}'
}

const SETTINGS = {
  uiHost: '127.0.0.1',
  flowFile: 'flows.json',
  credentialSecret: false,
  telemetry: { enabled: false, updateNotification: false },
  externalModules: { autoInstall: false, palette: { allowInstall: false, allowUpdate: false } },
  editorTheme: { tours: false, palette: { catalogues: [] }, codeEditor: { lib: 'ace' } },
}

// Tips are picked at random, and their timer throws when the editor is slow to start.
const PREFERENCES = { _: { editor: { view: { 'view-show-tips': false } } } }

const FLOWS = [
  { id: 'greenhouse', type: 'tab', label: 'Greenhouse' },
  {
    id: 'sensor',
    type: 'inject',
    z: 'greenhouse',
    name: 'Sensor',
    props: [{ p: 'payload' }],
    payload: '21',
    payloadType: 'num',
    repeat: '',
    crontab: '',
    once: false,
    onceDelay: 0.1,
    x: 160,
    y: 100,
    wires: [['pause']],
  },
  { id: 'pause', type: 'junction', z: 'greenhouse', x: 320, y: 100, wires: [[]] },
  {
    id: 'note',
    type: 'comment',
    z: 'greenhouse',
    name: 'Water at dawn',
    info: '',
    x: 180,
    y: 180,
    wires: [],
  },
]

async function resetFlows(origin: string): Promise<void> {
  const { ok, status } = await fetch(`${origin}/flows`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(FLOWS),
  })
  if (!ok) throw new Error(`Node-RED refused the flows with ${status}`)
}

export default {
  async start() {
    const installed = await installOnDemand('node-red', '5.0.7')
    const data = mkdtempSync(join(tmpdir(), 'node-red-'))
    writeFiles(data, {
      'settings.js': `module.exports = ${JSON.stringify(SETTINGS)}`,
      '.config.users.json': JSON.stringify(PREFERENCES),
    })
    const { origin, close } = await startProgram(process.execPath, (port) => [
      join(installed, 'red.js'),
      '--no-telemetry',
      '--userDir',
      data,
      '--settings',
      join(data, 'settings.js'),
      '--port',
      port,
    ])
    return {
      origin,
      close() {
        close()
        rmSync(data, { recursive: true, maxRetries: 5 })
      },
    }
  },
  api: (baseUrl) =>
    requestGroup({ baseUrl }, [
      GetTheme,
      GetSettings,
      GetNodeMessages,
      ListIcons,
      ListNodes,
      GetFlows,
      Deploy,
      Inject,
    ]),
  flow: (origin) => async (page) => {
    // Deploy is enabled only by a change, so the last run's is undone.
    await resetFlows(origin)
    await page.goto(origin)
    await page.locator('#sensor .red-ui-flow-node-button-button').click()
    await page.getByText('Successfully injected').waitFor()
    // On a busy machine, the editor takes a double click for two single ones.
    await page.locator('#note').click()
    await page.keyboard.press('Enter')
    await page.locator('#node-input-name').fill('Water at dusk')
    await page.getByRole('button', { name: 'Done' }).click()
    await page.locator('#red-ui-header-button-deploy').click()
    await page.getByText('Successfully deployed').waitFor()
  },
} satisfies RealApp
