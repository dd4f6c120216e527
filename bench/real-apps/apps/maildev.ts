// MailDev, an inbox for test mail. Its page is React with TanStack Query.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { writeFiles } from '../../../e2e/support/run.ts'
import { startProgram } from '../../../e2e/support/start-program.ts'
import { installOnDemand } from '../../../scripts/on-demand.js'
import type { RealApp } from '../app.ts'
import { freePorts } from '../ports.ts'

class GetConfig extends ApiRequest<typeof GetConfig> {
  static readonly method = 'GET'
  static readonly path = '/config'
  static readonly response = typed()
}

class ListMails extends ApiRequest<typeof ListMails> {
  static readonly method = 'GET'
  static readonly path = '/email/summary'
  static readonly response = typed()
}

class GetMail extends ApiRequest<typeof GetMail> {
  static readonly method = 'GET'
  static readonly path = '/email/{id}'
  static readonly response = typed()
}

class GetHtml extends ApiRequest<typeof GetHtml> {
  static readonly method = 'GET'
  static readonly path = '/email/{id}/html'
}

class GetSource extends ApiRequest<typeof GetSource> {
  static readonly method = 'GET'
  static readonly path = '/email/{id}/source'
}

class MarkAllRead extends ApiRequest<typeof MarkAllRead> {
  static readonly method = 'PATCH'
  static readonly path = '/email/read-all'
  static readonly response = typed()
}

const mail = (from: string, subject: string, day: number) =>
  [
    `From: ${from} <${from.toLowerCase()}@example.test>`,
    'To: Team <team@example.test>',
    `Subject: ${subject}`,
    `Date: ${day} Mar 2021 09:00:00 +0000`,
    'Content-Type: text/html',
    '',
    `<p>Hello, this is ${from}. Please have a look.</p>`,
    '',
  ].join('\r\n')

const MAILS = {
  'invoice1.eml': mail('Ada', 'Invoice for March', 1),
  'invoice2.eml': mail('Grace', 'Invoice for the lunch', 2),
  'notes.eml': mail('Alan', 'Notes from the review', 3),
}

async function start() {
  const installed = await installOnDemand('maildev', '3.0.0')
  const data = mkdtempSync(join(tmpdir(), 'maildev-'))
  writeFiles(data, MAILS)
  const [smtp] = await freePorts(1)
  const { origin, close } = await startProgram(process.execPath, (port) => [
    join(installed, 'dist/bin/maildev.js'),
    '--ip=127.0.0.1',
    `--smtp=${smtp}`,
    '--web-ip=127.0.0.1',
    `--web=${port}`,
    `--mail-directory=${data}`,
  ])
  return {
    origin,
    close() {
      close()
      rmSync(data, { recursive: true, force: true, maxRetries: 5 })
    },
  }
}

export default {
  start,
  api: (origin) =>
    requestGroup({ baseUrl: `${origin}/api` }, [
      GetConfig,
      ListMails,
      GetMail,
      GetHtml,
      GetSource,
      MarkAllRead,
    ]),
  flow: (origin) => async (page) => {
    // Opening a mail marks it as read, so all are read from the start.
    await fetch(`${origin}/api/email/read-all`, { method: 'PATCH' })
    await page.goto(origin)
    await page.getByText('3 emails').waitFor()
    await page.getByPlaceholder('Search emails').fill('invoice')
    await page.getByText('2 of 3 emails').waitFor()
    await page.getByRole('button', { name: 'Invoice for March' }).click()
    await page.frameLocator('iframe').getByText('this is Ada').waitFor()
    await page.getByRole('button', { name: 'Invoice for the lunch' }).click()
    await page.frameLocator('iframe').getByText('this is Grace').waitFor()
    await page.getByRole('button', { name: 'Source' }).click()
    await page.getByText('Content-Type: text/html').waitFor()
    await Promise.all([
      page.waitForResponse(/read-all/),
      page.getByRole('button', { name: 'Mark all as read' }).click(),
    ])
  },
} satisfies RealApp
