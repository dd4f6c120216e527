import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { mustRun, writeFiles } from '../../e2e/support/run.ts'

/** Installs a package of conda-forge with `micromamba`, unless it is there. It gives the folder of its programs. */
export async function installFromConda(name: string, version: string, ...beside: string[]): Promise<string> {
  const prefix = resolve('node_modules/.cache/on-demand', `conda-${name}-${version}`)
  // An install that was cut short leaves the folder behind, so a file marks the end.
  if (!existsSync(join(prefix, 'installed'))) {
    console.log(`Installing ${name} ${version} with micromamba.`)
    const source = ['--override-channels', '--channel', 'conda-forge']
    await mustRun(
      'micromamba',
      ['create', '--yes', '--prefix', prefix, ...source, `${name}==${version}`, ...beside],
      '.',
    )
    writeFiles(prefix, { installed: '' })
  }
  return join(prefix, 'bin')
}
