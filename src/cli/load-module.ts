import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { InputProblem } from '../problem.ts'

/** Runs a user's TypeScript or JavaScript file, with the path aliases of its tsconfig and with `import.meta.env`. */
export async function loadModule(file: string): Promise<Record<string, any>> {
  const path = resolve(file)
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new InputProblem(`${file}: no such file`)
  const { createJiti } = await import('jiti')
  try {
    return await createJiti(path, {
      tsconfigPaths: true,
      jsx: true,
      interopDefault: false,
      fsCache: false,
    }).import(path)
  } catch (error: any) {
    throw new InputProblem(
      `${file} does not load: ${`${error?.message ?? error}`.split('\nRequire stack')[0]}`,
    )
  }
}
