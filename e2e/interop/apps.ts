import { readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { installOnDemand } from '../../scripts/on-demand.js'
import { pathOf } from '../../scripts/programs.ts'
import { appFolder } from '../package/app.ts'
import type { Listening } from '../support/listen.ts'
import { compile, compilers } from '../support/run.ts'
import { startProgram } from '../support/start-program.ts'

export function startFastApi(): Promise<Listening> {
  const uvicorn = ['-B', '-m', 'uvicorn', '--app-dir', 'e2e/interop']
  return startProgram(pathOf('fastapi'), (port) => [...uvicorn, '--port', port, 'fastapi_app:app'])
}

export function startDjango(): Promise<Listening> {
  return startProgram(pathOf('django'), (port) => ['-B', 'e2e/interop/django_app.py', port, appFolder()])
}

export async function startNest(): Promise<Listening> {
  const beside = [
    '@nestjs/common@12',
    '@nestjs/platform-express@12',
    '@nestjs/swagger@12',
    'reflect-metadata',
    'rxjs@7',
    '@types/node@24',
  ]
  const folder = appFolder()
  symlinkSync(
    dirname(dirname(await installOnDemand('@nestjs/core', '12.7.0', ...beside))),
    join(folder, 'node_modules'),
  )
  const files = { 'main.ts': readFileSync('e2e/interop/nest-app/main.ts', 'utf8') }
  const options = {
    strict: false,
    noEmit: false,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: false,
    types: ['node'],
  }
  const { status, output } = await compile(compilers[0]!.tsc, folder, files, options)
  if (status !== 0) throw new Error(output)
  return startProgram(process.execPath, (port) => [join(folder, 'main.js'), port])
}
