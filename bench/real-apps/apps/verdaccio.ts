// Verdaccio's web page, which is written with React, Material UI and SWR.
import { hash } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { writeFiles } from '../../../e2e/support/run.ts'
import { startProgram } from '../../../e2e/support/start-program.ts'
import { installOnDemand } from '../../../scripts/on-demand.js'
import type { RealApp } from '../app.ts'

class ListPackages extends ApiRequest<typeof ListPackages> {
  static readonly method = 'GET'
  static readonly path = '/-/verdaccio/data/packages'
  static readonly response = typed<unknown>()
}

class Search extends ApiRequest<typeof Search> {
  static readonly method = 'GET'
  static readonly path = '/-/verdaccio/data/search/{text}'
  static readonly response = typed<unknown>()
}

class GetSidebar extends ApiRequest<typeof GetSidebar> {
  static readonly method = 'GET'
  static readonly path = '/-/verdaccio/data/sidebar/{name}'
  static readonly response = typed<unknown>()
}

class GetReadme extends ApiRequest<typeof GetReadme> {
  static readonly method = 'GET'
  static readonly path = '/-/verdaccio/data/package/readme/{name}'
}

class DownloadTarball extends ApiRequest<typeof DownloadTarball> {
  static readonly method = 'GET'
  static readonly path = '/{name}/-/{file}'
}

class LogIn extends ApiRequest<typeof LogIn> {
  static readonly method = 'POST'
  static readonly path = '/-/verdaccio/sec/login'
  static readonly response = typed<unknown>()
}

class ChangePassword extends ApiRequest<typeof ChangePassword> {
  static readonly method = 'PUT'
  static readonly path = '/-/verdaccio/sec/reset_password'
  static readonly response = typed<unknown>()
}

// With no uplinks, it asks no other registry.
const CONFIG = {
  storage: './storage',
  auth: { htpasswd: { file: './htpasswd' } },
  packages: { '**': { access: '$all', publish: '$all' } },
  web: { gravatar: false, rateLimit: { max: 1e6 } },
  userRateLimit: { max: 1e6 },
  flags: { changePassword: true },
  log: { type: 'stdout', level: 'error' },
}

const USER = { name: 'gardener', password: 'throw-away' }

async function put(url: string, body: object): Promise<void> {
  const response = await fetch(url, {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  })
  if (!response.ok) throw new Error(`Verdaccio refused ${url}: ${await response.text()}`)
}

function publish(origin: string, name: string, description: string): Promise<void> {
  const [version, file] = ['1.0.0', `${name}-1.0.0.tgz`]
  const readme = `# About ${name}\n\nCall it once a day.`
  const tarball = gzipSync(Buffer.alloc(1024))
  const dist = { tarball: `${origin}/${name}/-/${file}`, shasum: hash('sha1', tarball) }
  return put(`${origin}/${name}`, {
    name,
    readme,
    'dist-tags': { latest: version },
    versions: {
      [version]: { name, version, description, readme, dist, license: 'MIT', keywords: ['garden'] },
    },
    _attachments: { [file]: { data: tarball.toString('base64'), length: tarball.length } },
  })
}

export default {
  async start() {
    const installed = await installOnDemand('verdaccio', '6.10.4')
    const data = mkdtempSync(join(tmpdir(), 'verdaccio-'))
    writeFiles(data, { 'config.yaml': JSON.stringify(CONFIG) })
    const server = await startProgram(process.execPath, (port) => [
      join(installed, 'bin/verdaccio'),
      '--config',
      join(data, 'config.yaml'),
      '--listen',
      `127.0.0.1:${port}`,
    ])
    const { origin } = server
    function close(): void {
      server.close()
      rmSync(data, { recursive: true, maxRetries: 5 })
    }
    try {
      await put(`${origin}/-/user/org.couchdb.user:${USER.name}`, USER)
      await publish(origin, 'rain-gauge', 'Measures the rain')
      await publish(origin, 'seed-tray', 'Counts the seedlings')
    } catch (error) {
      close()
      throw error
    }
    return { origin, close }
  },
  api: (baseUrl) =>
    requestGroup({ baseUrl }, [
      ListPackages,
      Search,
      GetSidebar,
      GetReadme,
      DownloadTarball,
      LogIn,
      ChangePassword,
    ]),
  flow: (origin) => async (page) => {
    await page.goto(origin)
    await page.getByText('Counts the seedlings').waitFor()
    await page.getByRole('combobox').fill('rain')
    await page.getByRole('option').first().click()
    await page.getByText('Call it once a day.').waitFor()
    await Promise.all([page.waitForEvent('download'), page.getByTestId('download-tarball-btn').click()])
    await page.getByTestId('header--button-login').click()
    await page.locator('[name=username]').fill(USER.name)
    await page.locator('[name=password]').fill(USER.password)
    await page.getByTestId('login-dialog-form-login-button').click()
    await page.getByTestId('logInDialogIcon').waitFor()
    await page.goto(`${origin}/-/web/change-password`)
    await page.locator('[name=username]').fill(USER.name)
    // The new password is the old one, so that the next run can log in.
    for (const field of ['oldPassword', 'newPassword', 'confirmPassword'])
      await page.locator(`[name=${field}]`).fill(USER.password)
    await page.locator('[type=submit]').click()
    await page.waitForURL(/success/)
  },
} satisfies RealApp
