// What a sweep does to the test that it runs in: steps, time and files.
import { existsSync, writeFileSync } from 'node:fs'
import { test } from '@playwright/test'
import type { TestInfo } from '@playwright/test'

/** The test keeps the time that it had, since each step brings its own. */
export async function inStep<T>(
  testInfo: TestInfo,
  title: string,
  ms: number,
  work: () => Promise<T>,
): Promise<T> {
  const extend = (by: number): unknown => testInfo.timeout && testInfo.setTimeout(testInfo.timeout + by)
  const start = Date.now()
  extend(ms)
  try {
    return await test.step(title, work)
  } finally {
    extend(Date.now() - start - ms)
  }
}

/** Writes a file in the test's output folder, attaches it, and gives its path. */
export async function attachFile(
  testInfo: TestInfo,
  name: string,
  ending: string,
  body: Buffer | string,
): Promise<string> {
  let path = testInfo.outputPath(`${name}.${ending}`)
  for (let serial = 2; existsSync(path); serial++) path = testInfo.outputPath(`${name}-${serial}.${ending}`)
  writeFileSync(path, body)
  await testInfo.attach(name, { path })
  // Reporters have had it by now, and would print a body. A test may read one.
  Object.defineProperty(testInfo.attachments.at(-1), 'body', { value: body })
  return path
}
