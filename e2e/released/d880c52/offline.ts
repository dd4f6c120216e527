// A program that fails every class of a group at once. The test writes ./site.
import { chromium } from 'playwright'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { mock } from 'request-group/mock'
import { routeMocks } from 'request-group/playwright'
import { launchOptions, origin } from './site.js'

class GetName extends ApiRequest<typeof GetName> {
  static readonly method = 'GET'
  static readonly path = '/name'
  static readonly response = typed<string>()
}

class GetAge extends ApiRequest<typeof GetAge> {
  static readonly method = 'GET'
  static readonly path = '/age'
  static readonly response = typed<number>()
}

const api = requestGroup({ baseUrl: origin }, [GetName, GetAge])
const browser = await chromium.launch(launchOptions)
try {
  const page = await browser.newPage()
  const mocks = await routeMocks(page, [mock(api, GetName, 'Ada'), mock(api, GetAge, 36)])
  await page.goto(origin)
  const statuses = () =>
    page.evaluate(() =>
      Promise.all(
        ['/name', '/age'].map((path) =>
          fetch(path).then(
            ({ status }) => status,
            () => 'failed',
          ),
        ),
      ),
    )

  const before = await statuses()
  api.requests.forEach(mocks.fail)
  console.log(JSON.stringify([before, await statuses()]))
} finally {
  await browser.close()
}
