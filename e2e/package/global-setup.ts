// Packs the package and installs it outside the checkout, as a user would.
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import type { TestProject } from 'vitest/node'
import { mustRun, writeFiles } from '../support/run.ts'

declare module 'vitest' {
  interface ProvidedContext {
    packed: { tarball: string; app: string; scratch: string }
  }
}

/** What the tests' apps import besides the package. They sit above the app, so its install stays plain. */
const NEIGHBOURS = [
  'vite',
  'zod',
  'zod-3.23',
  'dayjs',
  'valibot',
  'msw',
  'playwright',
  '@playwright/test',
  '@tanstack/query-core',
  '@tanstack/react-query',
]

export default async function installPacked(project: TestProject): Promise<() => void> {
  if (!existsSync('dist')) throw new Error('Run "npm run build" first.')
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'request-group-')))
  const app = join(scratch, 'app')
  const packed = await mustRun('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', scratch])
  const tarball = join(scratch, /\S+\.tgz/.exec(packed)![0])
  writeFiles(app, { 'package.json': '{ "type": "module" }' })
  await mustRun('npm', ['install', '--prefer-offline', tarball], app)

  for (const name of NEIGHBOURS) {
    const link = join(scratch, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(resolve('node_modules', name), link)
  }
  // The tests start the same programs hundreds of times.
  process.env.NODE_COMPILE_CACHE = join(scratch, 'compiled')
  project.provide('packed', { tarball, app, scratch })
  return () => rmSync(scratch, { recursive: true })
}
