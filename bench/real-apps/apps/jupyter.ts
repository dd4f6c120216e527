// Jupyter Notebook's file browser. Its page is Lumino with some React, on fetch.
import { mkdtempSync, rmSync, utimesSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { writeFiles } from '../../../e2e/support/run.ts'
import { startProgram } from '../../../e2e/support/start-program.ts'
import type { RealApp } from '../app.ts'
import { installFromConda } from '../../../scripts/on-demand.js'

class ListSettings extends ApiRequest<typeof ListSettings> {
  static readonly method = 'GET'
  static readonly path = '/lab/api/settings'
  static readonly response = typed<unknown>()
}

class GetUser extends ApiRequest<typeof GetUser> {
  static readonly method = 'GET'
  static readonly path = '/api/me'
  static readonly response = typed<unknown>()
}

class ListKernelSpecs extends ApiRequest<typeof ListKernelSpecs> {
  static readonly method = 'GET'
  static readonly path = '/api/kernelspecs'
  static readonly response = typed<unknown>()
}

class ListSessions extends ApiRequest<typeof ListSessions> {
  static readonly method = 'GET'
  static readonly path = '/api/sessions'
  static readonly response = typed<unknown>()
}

class ListRoot extends ApiRequest<typeof ListRoot> {
  static readonly method = 'GET'
  static readonly path = '/api/contents'
  static readonly response = typed<unknown>()
}

class ListFolder extends ApiRequest<typeof ListFolder> {
  static readonly method = 'GET'
  static readonly path = '/api/contents/{folder}'
  static readonly response = typed<unknown>()
}

class CreateInFolder extends ApiRequest<typeof CreateInFolder> {
  static readonly method = 'POST'
  static readonly path = '/api/contents/{folder}'
  static readonly response = typed<unknown>()
}

const FILES = {
  'plan.md': '# Plan\n',
  'prices.csv': 'item,price\ntea,3\n',
  'reports/march.txt': 'A quiet month.\n',
  'reports/april.txt': 'A busy month.\n',
}

// The server can run code, so it is not left open to other users of the machine.
const TOKEN = crypto.randomUUID()

const SETTINGS = {
  ServerApp: {
    ip: '127.0.0.1',
    port_retries: 0,
    allow_root: true,

    jpserver_extensions: { jupyter_lsp: false },
  },
  // Without this, the reset of the flow would move its folder to the trash.
  FileContentsManager: { delete_to_trash: false },
  IdentityProvider: { token: TOKEN },

  LabApp: {
    news_url: null,
    extension_manager: 'readonly',
    check_for_updates_class: 'jupyterlab.NeverCheckForUpdate',
  },
}

export default {
  async start() {
    const programs = await installFromConda('notebook', '7.6.3', 'python=3.12')
    const home = mkdtempSync(join(tmpdir(), 'jupyter-'))
    const root = join(home, 'files')
    writeFiles(root, FILES)
    // An old date keeps "years ago" the same from one run to the next.
    const longAgo = new Date('2021-03-01')
    for (const name of Object.keys(FILES)) utimesSync(join(root, name), longAgo, longAgo)
    writeFiles(home, { '.jupyter/jupyter_server_config.json': JSON.stringify(SETTINGS) })
    const server = await startProgram(
      join(programs, 'jupyter-notebook'),
      (port) => [`--port=${port}`, '--no-browser'],
      () => ({ cwd: root, env: { HOME: home, PATH: programs } }),
    )
    function close(): void {
      server.close()
      rmSync(home, { recursive: true, maxRetries: 5 })
    }
    return { origin: server.origin, close }
  },

  api: (origin) =>
    requestGroup({ baseUrl: origin }, [
      ListSettings,
      GetUser,
      ListKernelSpecs,
      ListSessions,
      ListRoot,
      ListFolder,
      CreateInFolder,
    ]),

  flow: (origin) => async (page) => {
    // The last run may have left its folder.
    await fetch(`${origin}/api/contents/reports/Untitled Folder?token=${TOKEN}`, { method: 'DELETE' })
    await page.goto(`${origin}/tree?token=${TOKEN}`)
    await page.getByText('prices.csv').waitFor()
    await page.getByText('reports', { exact: true }).dblclick()
    await page.getByText('march.txt').waitFor()
    await page.getByRole('menuitem', { name: 'New', exact: true }).click()
    await page.getByRole('menuitem', { name: 'New Folder' }).click()
    await page.locator('.jp-DirListing-editor').waitFor()
  },
} satisfies RealApp
