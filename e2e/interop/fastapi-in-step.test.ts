import { join, resolve } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { pathOf } from '../../scripts/programs.ts'
import { appFolder } from '../package/app.ts'
import { inBackground } from '../support/background.ts'
import { compile, compilers, writeFiles } from '../support/run.ts'
import { startProgram } from '../support/start-program.ts'

const serverWith = (field) => `
from fastapi import FastAPI
from pydantic import BaseModel

app = FastAPI()

class User(BaseModel):
    ${field}: str

@app.get("/me", response_model=User)
def read_me():
    return {"${field}": "Ada"}
`

test('a field that is renamed on a running server becomes a type error in the app', async ({ annotate }) => {
  const [backend, app] = [appFolder(), appFolder()]
  writeFiles(backend, { 'server.py': serverWith('name') })
  const uvicorn = (port) => ['-B', '-m', 'uvicorn', '--reload', '--port', port, 'server:app']
  const server = await startProgram(pathOf('fastapi'), uvicorn, () => ({ cwd: backend }))
  onTestFinished(server.close)

  writeFiles(app, {
    'vite.config.js': `import { openapi } from 'request-group/vite'
      export default { plugins: [openapi({ spec: '${server.origin}/openapi.json', out: 'src/api', names: 'summary' })] }`,
    'src/main.ts': `import { client, ReadMe } from './api/index.js'
      document.title = (await client.send(new ReadMe())).name`,
  })
  const vite = inBackground(
    resolve('node_modules/vite/bin/vite.js'),
    ['--host', '127.0.0.1', '--port', '0'],
    app,
  )
  await vite.until('Wrote 1 request class')
  const { tsc } = compilers[0]
  expect(await compile(tsc, app, {})).toEqual({ status: 0, output: '' })
  const compiler = inBackground(process.execPath, [tsc, '--watch', '--pretty', 'false'], app)
  await compiler.until('Found 0 errors')

  const savedAt = performance.now()
  writeFiles(backend, { 'server.py': serverWith('full_name') })
  expect(await compiler.until('error TS')).toContain(
    `${join('src', 'main.ts')}(2,58): error TS2339: Property 'name' does not exist on type 'User'`,
  )
  await annotate(`${((performance.now() - savedAt) / 1000).toFixed(1)} s from the save to the error`)
})
