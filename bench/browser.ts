// A Chromium page with all the clients in it. No debugger is attached: Playwright's would add
// milliseconds to each request. The page asks the server what to do.
import { spawn } from 'node:child_process'
import { EventEmitter, once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { ServerResponse } from 'node:http'
import { json } from 'node:stream/consumers'
import { listen } from '../e2e/support/listen.ts'
import { bundle } from '../scripts/bundle.ts'
import { chromiumOptions, pathOf } from '../scripts/programs.ts'
import { answerApi } from './api-server.ts'
import type { Name } from './page/contenders.ts'
import type * as work from './page/work.ts'
import { interleave } from './rounds.ts'
import { workFolder } from './work-folder.ts'

type Work = typeof work

export interface Page {
  /** The id of Chromium's first process. */
  pid: number
  run<Step extends keyof Work>(
    step: Step,
    ...args: Parameters<Work[Step]>
  ): Promise<Awaited<ReturnType<Work[Step]>>>
}

const FLAGS = [
  '--headless',
  '--no-sandbox',
  '--no-first-run',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--js-flags=--expose-gc',
  '--enable-precise-memory-info',
  ...chromiumOptions.args,
]
const script = bundle(readFileSync('bench/page/main.ts', 'utf8'), 'bench/page')

// Ctrl-C does not reach a browser in a group of its own.
process.once('SIGINT', () => process.exit(130))

export async function withPage<T>(use: (page: Page) => Promise<T>): Promise<T> {
  const events = new EventEmitter()
  let waiting: ServerResponse

  const server = await listen(
    createServer(async (request, response) => {
      if (request.url!.startsWith('/v1/')) return answerApi(request, response)
      if (request.url === '/next') {
        waiting = response
        return events.emit('outcome', await json(request))
      }
      response.setHeader('content-type', request.url === '/' ? 'text/html' : 'text/javascript')
      // An isolated page has a finer clock.
      response.setHeader('cross-origin-opener-policy', 'same-origin')
      response.setHeader('cross-origin-embedder-policy', 'require-corp')
      return response.end(request.url === '/' ? '<script type="module" src="/main.js"></script>' : script)
    }),
  )

  async function nextOutcome(): Promise<any> {
    const [{ result, error }] = await once(events, 'outcome', { signal: AbortSignal.timeout(600_000) })
    if (error) throw new Error(`In the page: ${error}`)
    return result
  }

  const browser = spawn(pathOf('chromium'), [...FLAGS, `--user-data-dir=${workFolder()}`, server.origin], {
    stdio: 'ignore',
    // Debian's command is a script that starts the browser, so the whole group must be stopped.
    detached: true,
  })
  const closed = once(browser, 'close')
  const stop = (): boolean => process.kill(-browser.pid!)
  process.once('exit', stop)
  try {
    await nextOutcome()
    return await use({
      pid: browser.pid!,
      run(step, ...args) {
        waiting.end(JSON.stringify({ step, args }))
        return nextOutcome()
      },
    })
  } finally {
    process.off('exit', stop)
    stop()
    await closed
    server.close()
  }
}

/** Each client's milliseconds a call, round by round. */
export async function timeAll(
  page: Page,
  task: work.Task,
  calls: number,
  rounds: number,
): Promise<Record<Name, number[]>> {
  return interleave(await page.run('names'), rounds, (name) => page.run('time', name, task, calls))
}
