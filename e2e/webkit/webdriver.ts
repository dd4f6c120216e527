// Playwright cannot drive Debian's WebKit, so this speaks plain WebDriver to it.
import { pathOf } from '../../scripts/programs.ts'
import { startProgram } from '../support/start-program.ts'

export interface WebKit {
  open(url: string): Promise<void>
  /** Waits for the element, as does `type`. */
  click(xpath: string): Promise<void>
  type(xpath: string, text: string): Promise<void>
  /** XPath does not reach into their shadow root. */
  pressInDevtools(label: string): Promise<void>
  /** The text that the page shows. */
  text(): Promise<string>
  close(): Promise<void>
}

const IN_DEVTOOLS = "document.querySelector('request-group-devtools')?.shadowRoot"

export async function startWebKit(): Promise<WebKit> {
  const driver = await startProgram('xvfb-run', (port) => [
    '-a',
    '-s',
    '-screen 0 1400x1200x24',
    pathOf('webkit'),
    '--host=127.0.0.1',
    `--port=${port}`,
  ])

  async function command(path: string, body?: object, method = 'POST'): Promise<any> {
    const response = await fetch(`${driver.origin}/session${path}`, { method, body: JSON.stringify(body) })
    const { value } = await response.json()
    if (!response.ok)
      throw new Error(`WebDriver ${path} ${JSON.stringify(body)}: ${value.error} ${value.message}`)
    return value
  }

  const { sessionId } = await command('', {
    capabilities: { alwaysMatch: { timeouts: { implicit: 20_000 } } },
  }).catch((error) => {
    driver.close()
    throw error
  })
  const session = `/${sessionId}`
  await command(`${session}/window/rect`, { width: 1300, height: 1100 })
  const element = async (value: string): Promise<string> =>
    `${session}/element/${Object.values(await command(`${session}/element`, { using: 'xpath', value }))[0]}`

  return {
    open: (url) => command(`${session}/url`, { url }),
    click: async (xpath) => command(`${await element(xpath)}/click`, {}),
    type: async (xpath, text) => command(`${await element(xpath)}/value`, { text }),
    pressInDevtools: (label) =>
      command(`${session}/execute/sync`, {
        script: `[...${IN_DEVTOOLS}.querySelectorAll('button, label')].find((one) => one.textContent === arguments[0]).click()`,
        args: [label],
      }),
    text: () =>
      command(`${session}/execute/sync`, {
        script: `return document.body.innerText + ${IN_DEVTOOLS}?.querySelector('section')?.innerText`,
        args: [],
      }),
    close: () => command(session, undefined, 'DELETE').finally(driver.close),
  }
}
