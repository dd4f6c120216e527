// What a sweep does to the test that it runs in: steps, time, soft errors and files.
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
  const [allowed, start] = [testInfo.timeout, Date.now()]
  if (allowed) testInfo.setTimeout(allowed + ms)
  try {
    return await test.step(title, work)
  } finally {
    if (allowed) testInfo.setTimeout(allowed + Date.now() - start)
  }
}

/** Gives a function that takes back the failures of `expect.soft` from here on, and gives their messages. */
export function watchSoftErrors(testInfo: TestInfo): () => string[] {
  const { status, errors } = testInfo
  const known = errors.length
  return () => {
    if (testInfo.status === 'failed') testInfo.status = status
    return testInfo.errors.splice(known).map(({ message = '' }) => message)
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
