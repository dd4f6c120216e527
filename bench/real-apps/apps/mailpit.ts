// Mailpit, an inbox for test mail. Its page is Vue with axios.
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { listen } from '../../../e2e/support/listen.ts'
import { mustRun, writeFiles } from '../../../e2e/support/run.ts'
import { startProgram } from '../../../e2e/support/start-program.ts'
import type { RealApp } from '../app.ts'
import { installFromConda } from '../../../scripts/on-demand.js'

class GetSettings extends ApiRequest<typeof GetSettings> {
  static readonly method = 'GET'
  static readonly path = '/webui'
  static readonly response = typed<unknown>()
}

class ListMessages extends ApiRequest<typeof ListMessages> {
  static readonly method = 'GET'
  static readonly path = '/messages'
  static readonly response = typed<unknown>()
}

class Search extends ApiRequest<typeof Search> {
  static readonly method = 'GET'
  static readonly path = '/search'
  static readonly response = typed<unknown>()
}

class GetMessage extends ApiRequest<typeof GetMessage> {
  static readonly method = 'GET'
  static readonly path = '/message/{id}'
  static readonly response = typed<unknown>()
}

class CheckHtml extends ApiRequest<typeof CheckHtml> {
  static readonly method = 'GET'
  static readonly path = '/message/{id}/html-check'
  static readonly response = typed<unknown>()
}

class GetHeaders extends ApiRequest<typeof GetHeaders> {
  static readonly method = 'GET'
  static readonly path = '/message/{id}/headers'
  static readonly response = typed<unknown>()
}

class SetReadStatus extends ApiRequest<typeof SetReadStatus> {
  static readonly method = 'PUT'
  static readonly path = '/messages'
}

class GetInfo extends ApiRequest<typeof GetInfo> {
  static readonly method = 'GET'
  static readonly path = '/info'
  static readonly response = typed<unknown>()
}

// An old date keeps "years ago" the same from one run to the next.
const mail = (from: string, subject: string, day: number) =>
  [
    `From: ${from} <${from.toLowerCase()}@example.test>`,
    'To: Team <team@example.test>',
    `Subject: ${subject}`,
    `Date: ${day} Mar 2021 09:00:00 +0000`,
    'Content-Type: text/html',
    '',
    `<p style="border-radius: 4px">Hello, this is ${from}. Please have a look.</p>`,
    '',
  ].join('\r\n')

export default {
  async start() {
    const mailpit = join(await installFromConda('mailpit', '1.30.1'), 'mailpit')
    const data = mkdtempSync(join(tmpdir(), 'mailpit-'))
    const spare = await listen(createServer())
    spare.close()
    const smtp = new URL(spare.origin).host
    const server = await startProgram(mailpit, (port) => [
      `--listen=127.0.0.1:${port}`,
      `--smtp=${smtp}`,
      `--database=${join(data, 'mail.db')}`,
      '--use-message-dates',
      '--disable-version-check',
      '--smtp-disable-rdns',
      '--block-remote-css-and-fonts',
    ])
    writeFiles(join(data, 'seed'), {
      '1.eml': mail('Ada', 'Invoice for March', 1),
      '2.eml': mail('Grace', 'Lunch on Friday', 2),
      '3.eml': mail('Alan', 'Notes from the review', 3),
    })
    function close(): void {
      server.close()
      rmSync(data, { recursive: true, maxRetries: 5 })
    }
    try {
      await mustRun(mailpit, ['ingest', `--smtp-addr=${smtp}`, join(data, 'seed')])
    } catch (error) {
      close()
      throw error
    }
    return { origin: server.origin, close }
  },

  api: (origin) =>
    requestGroup({ baseUrl: `${origin}/api/v1` }, [
      GetSettings,
      ListMessages,
      Search,
      GetMessage,
      CheckHtml,
      GetHeaders,
      SetReadStatus,
      GetInfo,
    ]),

  flow: (origin) => async (page) => {
    // Opening a message marks it as read, and a run may stop before it has undone that.
    await fetch(`${origin}/api/v1/messages`, { method: 'PUT', body: '{"Read":false}' })
    await page.goto(origin)
    await page.getByText('Lunch on Friday').waitFor()
    await page.getByPlaceholder('Search mailbox').fill('invoice')
    await page.keyboard.press('Enter')
    await page.getByText('Lunch on Friday').waitFor({ state: 'hidden' })
    await page.getByText('Invoice for March').click()
    await page.getByRole('tab', { name: /HTML Check.*%/ }).waitFor()
    await page.getByRole('tab', { name: 'Headers' }).click()
    await page.getByText('Return-Path').waitFor()
    await page.getByRole('button', { name: 'Mark unread' }).click()
    await page.getByRole('button', { name: 'Mark read' }).waitFor()
    await page.getByRole('button', { name: 'About' }).click()
    await page.getByText('Database size').waitFor()
  },
} satisfies RealApp
