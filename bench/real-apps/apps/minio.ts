// MinIO's console, which is written with React and Redux.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { startProgram } from '../../../e2e/support/start-program.ts'
import { installFromConda } from '../../../scripts/on-demand.js'
import type { RealApp } from '../app.ts'
import { freePorts } from '../ports.ts'

class GetSession extends ApiRequest<typeof GetSession> {
  static readonly method = 'GET'
  static readonly path = '/session'
  static readonly response = typed()
}

class GetLoginForm extends ApiRequest<typeof GetLoginForm> {
  static readonly method = 'GET'
  static readonly path = '/login'
  static readonly response = typed()
}

class LogIn extends ApiRequest<typeof LogIn> {
  static readonly method = 'POST'
  static readonly path = '/login'
}

class ListBuckets extends ApiRequest<typeof ListBuckets> {
  static readonly method = 'GET'
  static readonly path = '/buckets'
  static readonly response = typed()
}

class GetBucket extends ApiRequest<typeof GetBucket> {
  static readonly method = 'GET'
  static readonly path = '/buckets/{name}'
  static readonly response = typed()
}

class GetVersioning extends ApiRequest<typeof GetVersioning> {
  static readonly method = 'GET'
  static readonly path = '/buckets/{name}/versioning'
  static readonly response = typed()
}

class GetQuota extends ApiRequest<typeof GetQuota> {
  static readonly method = 'GET'
  static readonly path = '/buckets/{name}/quota'
  static readonly response = typed()
}

class GetLocking extends ApiRequest<typeof GetLocking> {
  static readonly method = 'GET'
  static readonly path = '/buckets/{name}/object-locking'
  static readonly response = typed()
}

class GetReplication extends ApiRequest<typeof GetReplication> {
  static readonly method = 'GET'
  static readonly path = '/buckets/{name}/replication'
  static readonly response = typed()
}

class SetTags extends ApiRequest<typeof SetTags> {
  static readonly method = 'PUT'
  static readonly path = '/buckets/{name}/tags'
}

class ListPolicies extends ApiRequest<typeof ListPolicies> {
  static readonly method = 'GET'
  static readonly path = '/policies'
  static readonly response = typed()
}

class GetPolicy extends ApiRequest<typeof GetPolicy> {
  static readonly method = 'GET'
  static readonly path = '/policy/{name}'
  static readonly response = typed()
}

class ListPolicyUsers extends ApiRequest<typeof ListPolicyUsers> {
  static readonly method = 'GET'
  static readonly path = '/policies/{name}/users'
  static readonly response = typed()
}

class ListPolicyGroups extends ApiRequest<typeof ListPolicyGroups> {
  static readonly method = 'GET'
  static readonly path = '/policies/{name}/groups'
  static readonly response = typed()
}

const USER = { name: 'gardener', password: 'throw-away' }

const env = {
  MINIO_ROOT_USER: USER.name,
  MINIO_ROOT_PASSWORD: USER.password,
  MINIO_UPDATE: 'off',
  MINIO_CALLHOME_ENABLE: 'off',
  MINIO_BROWSER_LOGIN_ANIMATION: 'off',
}

async function start() {
  const programs = await installFromConda('minio-server', '2025.01.20.14.49.07')
  const home = mkdtempSync(join(tmpdir(), 'minio-'))
  for (const bucket of ['invoices', 'photos']) mkdirSync(join(home, 'data', bucket), { recursive: true })
  const [storage] = await freePorts(1)
  const { origin, close } = await startProgram(
    join(programs, 'minio'),
    (port) => [
      'server',
      `--address=127.0.0.1:${storage}`,
      `--console-address=127.0.0.1:${port}`,
      `--certs-dir=${join(home, 'certs')}`,
      join(home, 'data'),
    ],
    () => ({ env: { ...env, HOME: home } }),
  )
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
  api: (origin) =>
    requestGroup({ baseUrl: `${origin}/api/v1` }, [
      GetSession,
      GetLoginForm,
      LogIn,
      ListBuckets,
      GetBucket,
      GetVersioning,
      GetQuota,
      GetLocking,
      GetReplication,
      SetTags,
      ListPolicies,
      GetPolicy,
      ListPolicyUsers,
      ListPolicyGroups,
    ]),
  flow: (origin) => async (page) => {
    await page.goto(`${origin}/policies`)
    await page.locator('#accessKey').fill(USER.name)
    await page.locator('#secretKey').fill(USER.password)
    await page.getByRole('button', { name: 'Login' }).click()
    await page.getByPlaceholder('Search Policies').fill('read')
    await page.getByText('readonly').click()
    await page.getByText('s3:GetObject').waitFor()
    await page.getByRole('button', { name: 'Buckets' }).click()
    await page.getByRole('heading', { name: 'invoices' }).click()
    await page.getByText('Unversioned').waitFor()
    // Each run sets the same tag.
    await page.getByText('Add tag').click()
    await page.locator('#newTagKey').fill('team')
    await page.locator('#newTagLabel').fill('garden')
    await page.getByRole('button', { name: 'Save' }).click()
    await page.locator('#newTagKey').waitFor({ state: 'hidden' })
  },
} satisfies RealApp
