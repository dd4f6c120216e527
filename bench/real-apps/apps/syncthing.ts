// Syncthing's web GUI, which is written in AngularJS.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { writeFiles } from '../../../e2e/support/run.ts'
import { startProgram } from '../../../e2e/support/start-program.ts'
import type { RealApp } from '../app.ts'
import { installFromConda } from '../../../scripts/on-demand.js'

class ListLanguages extends ApiRequest<typeof ListLanguages> {
  static readonly method = 'GET'
  static readonly path = '/rest/svc/lang'
  static readonly response = typed()
}

class GetConfig extends ApiRequest<typeof GetConfig> {
  static readonly method = 'GET'
  static readonly path = '/rest/config'
  static readonly response = typed()
}

class GetStatus extends ApiRequest<typeof GetStatus> {
  static readonly method = 'GET'
  static readonly path = '/rest/system/status'
  static readonly response = typed()
}

class GetVersion extends ApiRequest<typeof GetVersion> {
  static readonly method = 'GET'
  static readonly path = '/rest/system/version'
  static readonly response = typed()
}

class GetFolderStatus extends ApiRequest<typeof GetFolderStatus> {
  static readonly method = 'GET'
  static readonly path = '/rest/db/status'
  static readonly response = typed()
}

class GetFolderStats extends ApiRequest<typeof GetFolderStats> {
  static readonly method = 'GET'
  static readonly path = '/rest/stats/folder'
  static readonly response = typed()
}

class ListRecentChanges extends ApiRequest<typeof ListRecentChanges> {
  static readonly method = 'GET'
  static readonly path = '/rest/events/disk'
  static readonly response = typed()
}

class Rescan extends ApiRequest<typeof Rescan> {
  static readonly method = 'POST'
  static readonly path = '/rest/db/scan'
}

class SaveConfig extends ApiRequest<typeof SaveConfig> {
  static readonly method = 'PUT'
  static readonly path = '/rest/config'
}

/** Without a file, Syncthing would announce itself and look for relays. */
const configIn = (home: string): string => `<configuration version="51">
  <folder id="notes" label="Notes" path="${join(home, 'notes')}" fsWatcherEnabled="false" />
  <folder id="recipes" label="Recipes" path="${join(home, 'recipes')}" fsWatcherEnabled="false" />
  <gui enabled="true" tls="false" />
  <options>
    <listenAddress>tcp://127.0.0.1:0</listenAddress>
    <globalAnnounceEnabled>false</globalAnnounceEnabled>
    <localAnnounceEnabled>false</localAnnounceEnabled>
    <relaysEnabled>false</relaysEnabled>
    <natEnabled>false</natEnabled>
    <stunKeepaliveStartS>0</stunKeepaliveStartS>
    <autoUpgradeIntervalH>0</autoUpgradeIntervalH>
    <urAccepted>-1</urAccepted>
    <crashReportingEnabled>false</crashReportingEnabled>
  </options>
</configuration>`

async function start() {
  const programs = await installFromConda('syncthing', '2.0.15')
  const home = mkdtempSync(join(tmpdir(), 'syncthing-'))
  writeFiles(home, {
    'config.xml': configIn(home),
    'notes/monday.txt': 'Call Ada.',
    'notes/tuesday.txt': 'Write to Grace.',
    'recipes/bread.txt': 'Flour, water and salt.',
  })
  const flags = ['--no-browser', '--no-restart', '--no-upgrade', '--no-port-probing']
  const { origin, close } = await startProgram(join(programs, 'syncthing'), (port) => [
    'serve',
    `--home=${home}`,
    `--gui-address=http://127.0.0.1:${port}`,
    ...flags,
  ])
  return {
    origin,
    close() {
      close()
      rmSync(home, { recursive: true, force: true, maxRetries: 5 })
    },
  }
}

export default {
  start,
  api: (baseUrl) =>
    requestGroup({ baseUrl }, [
      ListLanguages,
      GetConfig,
      GetStatus,
      GetVersion,
      GetFolderStatus,
      GetFolderStats,
      ListRecentChanges,
      Rescan,
      SaveConfig,
    ]),
  flow: (origin) => async (page) => {
    await page.route(
      (url) => url.origin !== origin,
      (route) => route.abort(),
    )
    await page.goto(origin)
    await page.getByRole('button', { name: 'Unshared Notes' }).click()
    await page.getByRole('button', { name: /Rescan$/ }).click()
    await page.getByRole('button', { name: /Edit$/ }).click()
    await page.locator('#editFolder').getByRole('button', { name: 'Save' }).click()
    await page.locator('#editFolder').waitFor({ state: 'hidden' })
  },
} satisfies RealApp
