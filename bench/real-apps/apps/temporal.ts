// Temporal's web UI, which is written in Svelte.
import { join } from 'node:path'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { mustRun } from '../../../e2e/support/run.ts'
import { startProgram } from '../../../e2e/support/start-program.ts'
import { installFromConda } from '../../../scripts/on-demand.js'
import type { RealApp } from '../app.ts'
import { freePorts } from '../ports.ts'

class GetSettings extends ApiRequest<typeof GetSettings> {
  static readonly method = 'GET'
  static readonly path = '/settings'
  static readonly response = typed()
}

class ListNamespaces extends ApiRequest<typeof ListNamespaces> {
  static readonly method = 'GET'
  static readonly path = '/namespaces'
  static readonly response = typed()
}

class GetCluster extends ApiRequest<typeof GetCluster> {
  static readonly method = 'GET'
  static readonly path = '/cluster-info'
  static readonly response = typed()
}

class GetSystem extends ApiRequest<typeof GetSystem> {
  static readonly method = 'GET'
  static readonly path = '/system-info'
  static readonly response = typed()
}

class ListSearchAttributes extends ApiRequest<typeof ListSearchAttributes> {
  static readonly method = 'GET'
  static readonly path = '/namespaces/{namespace}/search-attributes'
  static readonly response = typed()
}

class GetNamespace extends ApiRequest<typeof GetNamespace> {
  static readonly method = 'GET'
  static readonly path = '/namespaces/{namespace}'
  static readonly response = typed()
}

class CountWorkflows extends ApiRequest<typeof CountWorkflows> {
  static readonly method = 'GET'
  static readonly path = '/namespaces/{namespace}/workflow-count'
  static readonly response = typed()
}

class ListWorkflows extends ApiRequest<typeof ListWorkflows> {
  static readonly method = 'GET'
  static readonly path = '/namespaces/{namespace}/workflows'
  static readonly response = typed()
}

class GetWorkflow extends ApiRequest<typeof GetWorkflow> {
  static readonly method = 'GET'
  static readonly path = '/namespaces/{namespace}/workflows/{id}'
  static readonly response = typed()
}

class GetTaskQueue extends ApiRequest<typeof GetTaskQueue> {
  static readonly method = 'GET'
  static readonly path = '/namespaces/{namespace}/task-queues/{name}'
  static readonly response = typed()
}

class GetHistory extends ApiRequest<typeof GetHistory> {
  static readonly method = 'GET'
  static readonly path = '/namespaces/{namespace}/workflows/{id}/history'
  static readonly response = typed()
}

class SendSignal extends ApiRequest<typeof SendSignal> {
  static readonly method = 'POST'
  static readonly path = '/namespaces/{namespace}/workflows/{id}/signal/{name}'
  static readonly response = typed()
}

/** With no worker, each of these stays "Running". */
const WORKFLOWS = { 'order-bread': 'Order', 'refund-milk': 'Refund' }

async function start() {
  const temporal = join(await installFromConda('temporalio-cli', '1.7.0'), 'temporal')
  const [grpc] = await freePorts(1)
  // Without a file, all data stays in memory.
  const server = await startProgram(temporal, (port) => [
    'server',
    'start-dev',
    '--ip=127.0.0.1',
    `--port=${grpc}`,
    '--ui-ip=127.0.0.1',
    `--ui-port=${port}`,
    '--dynamic-config-value=frontend.enableServerVersionCheck=false',
  ])
  const run = (...args: string[]) => mustRun(temporal, ['workflow', ...args, `--address=127.0.0.1:${grpc}`])
  try {
    for (const [id, type] of Object.entries(WORKFLOWS))
      await run('start', `--workflow-id=${id}`, `--type=${type}`, '--task-queue=shop')
  } catch (error) {
    server.close()
    throw error
  }
  return server
}

export default {
  start,
  api: (origin) =>
    requestGroup({ baseUrl: `${origin}/api/v1` }, [
      GetSettings,
      ListNamespaces,
      GetCluster,
      GetSystem,
      ListSearchAttributes,
      GetNamespace,
      CountWorkflows,
      ListWorkflows,
      GetWorkflow,
      GetTaskQueue,
      GetHistory,
      SendSignal,
    ]),
  flow: (origin) => async (page) => {
    await page.goto(`${origin}/namespaces/default/workflows`)
    await page.getByRole('link', { name: 'refund-milk' }).waitFor()
    await page.getByRole('button', { name: 'Running', exact: true }).click()
    await page.waitForURL(/Running/)
    await page.getByRole('link', { name: 'order-bread' }).click()
    await page.getByRole('tab', { name: /Event History [1-9]/ }).waitFor()
    // Each signal adds to the timeline, which this tab does not show.
    await page.getByRole('tab', { name: 'Memo' }).click()
    await page.getByRole('button', { name: 'More Actions' }).click()
    await page.getByRole('menuitem', { name: 'Send a Signal' }).click()
    const dialog = page.getByRole('dialog')
    await dialog.getByRole('textbox').first().fill('paid')
    await dialog.getByRole('button', { name: 'Submit' }).click()
    await page.getByText('Workflow signaled').waitFor()
  },
} satisfies RealApp
