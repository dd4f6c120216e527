// Asks the watchers in a run's page, frames and popups, and keeps what they report.
import type { BrowserContext, Frame, Page } from '@playwright/test'
import { questionScript, watcherScript } from '../in-page/watcher.ts'
import type { Activity, Questions, Report } from '../in-page/watcher.ts'
import type { Look, Observed } from '../observed.ts'
import type { SweepOptions } from '../types.ts'
import type { Secrets } from './secrets.ts'

export type Screen = Awaited<ReturnType<typeof openScreen>>

const pictureOf = (page: Page): Promise<Buffer | undefined> =>
  page
    .screenshot({ type: 'jpeg', quality: 70, scale: 'css', caret: 'initial', timeout: 10_000 })
    .catch(() => undefined)

async function countBusy(page: Page, busy: SweepOptions['busy']): Promise<number> {
  const given = typeof busy === 'function' ? await busy(page) : busy
  if (!given || given === true) return Number(!!given)
  const locator =
    typeof given === 'string' ? page.locator(given) : given instanceof RegExp ? page.getByText(given) : given
  return locator.filter({ visible: true }).count()
}

export async function openScreen(
  context: BrowserContext,
  into: Observed,
  { busy, says }: SweepOptions,
  secrets: Secrets,
) {
  // Asking a frame that has not loaded, such as a lazy one, would wait until it has.
  const watched = new Set<Frame>()
  await context.exposeBinding('requestGroupReport', ({ frame }, json: string) => {
    const report: Report = JSON.parse(json)
    watched.add(frame)
    for (const name of ['shown', 'brief', 'covered', 'errors'] as const)
      into[name].push(...(secrets.without(report[name] ?? []) as never[]))
  })
  await context.addInitScript(watcherScript(typeof says === 'string' ? says : undefined))
  context.on('dialog', (dialog) => {
    const isAlert = dialog.type() === 'alert'
    const text = dialog.message().replace(/\s+/g, ' ').trim()
    if (text) into.shown.push({ kind: 'text', text: secrets.without(text), place: 'dialog', isAlert })
    const listeners = [context, dialog.page()].map(
      (one) => (one as NodeJS.EventEmitter | null)?.listenerCount('dialog') ?? 0,
    )
    // With no listener at all, Playwright would do the same.
    if (listeners[0]! + listeners[1]! === 1)
      (dialog.type() === 'beforeunload' ? dialog.accept() : dialog.dismiss()).catch(() => {})
  })
  const page = await context.newPage()
  page.on('framenavigated', (frame) => secrets.note(frame.url()))
  if (
    typeof says === 'string' &&
    !(await page.evaluate((selector) => CSS.supports(`selector(:is(${selector}))`), says))
  )
    throw new TypeError('sweep: says is not a CSS selector; for a text, pass a RegExp')
  // Chromium hides some rejections from the page itself: that of `response.json()`, and all in a script of another origin.
  if (context.browser()?.browserType().name() === 'chromium')
    context.on('weberror', (event) => {
      const { name, message, stack } = event.error()
      into.errors.push(secrets.without({ how: 'uncaught', name, message: message.split('\n')[0]!, stack }))
    })
  page.on('crash', () => into.errors.push({ how: 'uncaught', message: 'the page crashed' }))

  /** `undefined` while a frame navigates, and where it is not the app's. */
  async function ask<Name extends keyof Questions>(
    frame: Frame,
    name: Name,
    argument?: Parameters<Questions[Name]>[0],
  ) {
    const asking = frame.evaluate<string | undefined>(questionScript(name, argument))
    const answer = await asking.catch((error: unknown) =>
      page.isClosed() ? Promise.reject(error) : undefined,
    )
    return secrets.without(answer && JSON.parse(answer)) as ReturnType<Questions[Name]> | undefined
  }

  const frames = (): Frame[] =>
    [...new Set([page.mainFrame(), ...watched])].filter(
      (frame) => frame === page.mainFrame() || !(frame.isDetached() || frame.page().isClosed()),
    )
  const askAll = <Name extends keyof Questions>(name: Name, argument?: Parameters<Questions[Name]>[0]) =>
    Promise.all(frames().map((frame) => ask(frame, name, argument)))

  return {
    page,
    animate: (ms: number) => askAll('animate', ms),
    picture: () => pictureOf(page),

    async activity(): Promise<Activity> {
      const all = (await askAll('activity')).filter((one) => !!one)
      return {
        pending: all.flatMap(({ pending }) => pending),
        count: all.reduce((sum, { count }) => sum + count, 0),
        dueIn: Math.min(...all.map(({ dueIn }) => dueIn)),
        isAnimating: all.some(({ isAnimating }) => isAnimating),
        fresh: all.flatMap(({ fresh }) => fresh),
      }
    },

    async look(): Promise<Look | undefined> {
      const [main, ...others] = await askAll('look')
      if (!main) return undefined
      const all = [main, ...others.filter((one) => !!one)]
      return {
        pieces: all.flatMap(({ pieces }) => pieces),
        covered: all.flatMap(({ covered }) => covered),
        busy: all.reduce((sum, one) => sum + one.busy, await countBusy(page, busy)),
        gauges: all.reduce((sum, { gauges = 0 }) => sum + gauges, 0),
        filled: main.filled,
      }
    },

    /** A screenshot of the page or popup that has this text, if it stays for that long. */
    async pictureWith(text: string): Promise<Buffer | undefined> {
      for (const frame of frames()) {
        if (!(await ask(frame, 'reveal', text))) continue
        const picture = await pictureOf(frame.page())
        return (await ask(frame, 'reveal', text)) ? picture : undefined
      }
      return undefined
    },
  }
}
