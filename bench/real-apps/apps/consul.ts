// Consul's web UI, which is written in Ember.
import { join } from 'node:path'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { startProgram } from '../../../e2e/support/start-program.ts'
import type { RealApp } from '../app.ts'
import { freePorts } from '../ports.ts'
import { installFromConda } from '../../../scripts/on-demand.js'

class ListDatacenters extends ApiRequest<typeof ListDatacenters> {
  static readonly method = 'GET'
  static readonly path = '/v1/catalog/datacenters'
  static readonly response = typed()
}

class ListServices extends ApiRequest<typeof ListServices> {
  static readonly method = 'GET'
  static readonly path = '/v1/internal/ui/services'
  static readonly response = typed()
}

class ListInstances extends ApiRequest<typeof ListInstances> {
  static readonly method = 'GET'
  static readonly path = '/v1/health/service/{name}'
  static readonly response = typed()
}

class GetLeader extends ApiRequest<typeof GetLeader> {
  static readonly method = 'GET'
  static readonly path = '/v1/status/leader'
  static readonly response = typed()
}

class ListNodes extends ApiRequest<typeof ListNodes> {
  static readonly method = 'GET'
  static readonly path = '/v1/internal/ui/nodes'
  static readonly response = typed()
}

class ListKeys extends ApiRequest<typeof ListKeys> {
  static readonly method = 'GET'
  static readonly path = '/v1/kv/'
  static readonly response = typed()
}

class GetKey extends ApiRequest<typeof GetKey> {
  static readonly method = 'GET'
  static readonly path = '/v1/kv/{key}'
  static readonly response = typed()
}

class SaveKey extends ApiRequest<typeof SaveKey> {
  static readonly method = 'PUT'
  static readonly path = '/v1/kv/{key}'
  static readonly response = typed()
}

const SEEDS = {
  'agent/service/register': JSON.stringify({ Name: 'billing', Tags: ['primary'] }),
  'kv/greeting': 'Hello',
  'kv/timeout': '30',
}

async function start() {
  const programs = await installFromConda('consul', '1.7.3')
  const [server, serf] = await freePorts(2)
  // `-dev` keeps all data in memory. A port of -1 is closed.
  const agent = await startProgram(join(programs, 'consul'), (http) => [
    'agent',
    '-dev',
    '-node=bench',
    '-bind=127.0.0.1',
    '-client=127.0.0.1',
    '-log-level=warn',
    '-hcl=disable_update_check = true',
    `-hcl=ports { http = ${http}, server = ${server}, serf_lan = ${serf}, serf_wan = -1, dns = -1, grpc = -1 }`,
  ])
  for (const [path, body] of Object.entries(SEEDS)) {
    const reply = await fetch(`${agent.origin}/v1/${path}`, { method: 'PUT', body })
    if (reply.ok) continue
    agent.close()
    throw new Error(`Consul refused ${path}: ${await reply.text()}`)
  }
  return agent
}

export default {
  start,
  api: (baseUrl) =>
    requestGroup({ baseUrl }, [
      ListDatacenters,
      ListServices,
      ListInstances,
      GetLeader,
      ListNodes,
      ListKeys,
      GetKey,
      SaveKey,
    ]),
  flow: (origin) => async (page) => {
    await page.route(
      (url) => url.origin !== origin,
      (route) => route.abort(),
    )
    await page.goto(`${origin}/ui/dc1/services`)
    await page.getByRole('link', { name: 'billing' }).click()
    await page.getByRole('heading', { name: 'billing' }).waitFor()
    await page.getByRole('link', { name: 'Nodes', exact: true }).click()
    await page.getByRole('heading', { name: 'Healthy Nodes' }).waitFor()
    await page.getByRole('link', { name: 'Key/Value' }).click()
    await page.getByRole('link', { name: 'greeting' }).click()
    await page.getByRole('button', { name: 'Save' }).click()
    await page.getByText('Your key has been saved').waitFor()
  },
} satisfies RealApp
