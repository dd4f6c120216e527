import { InputProblem } from '../../testing/problem.ts'
import type { Client } from '../../core/request/contract.ts'
import { loadModule } from './load-module.ts'
import type { Loaded } from './load-module.ts'

export const EXPORT_HELP = '  --export NAME    The export that is the group. Default: api'

const isClient = (value: unknown): boolean => '~sender' in Object(value)

/** Loads a module, and finds its group. */
export async function loadGroup(file: string, name = 'api'): Promise<Loaded & { api: Client }> {
  // What the module prints must not mix with a report.
  console.log = console.info = console.debug = console.error
  const loaded = await loadModule(file)
  const api = loaded.exports[name]
  if (!isClient(api)) {
    const others = Object.keys(loaded.exports).filter((other) => isClient(loaded.exports[other]))
    const advice =
      others.length > 0
        ? `Choose one with --export: ${others.join(', ')}`
        : 'Export what requestGroup() gives'
    throw new InputProblem(`${file} has no group named "${name}". ${advice}`)
  }
  if (api.requests.length === 0)
    throw new InputProblem(
      `${file}: "${name}" lists no classes. Make it with requestGroup(settings, classes)`,
    )
  return { ...loaded, api }
}
