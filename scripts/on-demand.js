// Installs what is too large, or too odd, for a dev dependency. It is plain JavaScript, as install.js is.
import { execFile } from 'node:child_process'
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'

const CACHE = resolve('node_modules/.cache/on-demand')
const run = promisify(execFile)

/**
 * Installs a package of npm, unless it is there. It gives the package's folder.
 * @param {string} name
 * @param {string} version
 * @param {string[]} beside
 */
export async function installOnDemand(name, version, ...beside) {
  const cwd = join(CACHE, `${name.replace('/', '-')}-${version}`)
  if (!existsSync(join(cwd, 'package-lock.json'))) {
    console.log(`Installing ${name} ${version} from npm.`)
    mkdirSync(cwd, { recursive: true })
    writeFileSync(join(cwd, 'package.json'), '{}')
    const args = ['install', '--ignore-scripts', `${name}@${version}`, ...beside]
    await run('npm', args, { cwd, shell: process.platform === 'win32' })
  }
  return join(cwd, 'node_modules', name)
}

/**
 * Installs a package of conda-forge with `micromamba`, unless it is there. It gives the folder of its programs.
 * @param {string} name
 * @param {string} version
 * @param {string[]} beside
 */
export async function installFromConda(name, version, ...beside) {
  const prefix = join(CACHE, `conda-${name}-${version}`)
  // An install that was cut short leaves the folder behind, so a file marks the end.
  if (!existsSync(join(prefix, 'installed'))) {
    await run('micromamba', ['--version'])
    console.log(`Installing ${name} ${version} from conda-forge.`)
    rmSync(prefix, { recursive: true, force: true })
    const source = ['--override-channels', '--channel', 'conda-forge']
    const packages = [`${name}==${version}`, ...beside]
    await run('micromamba', ['create', '--yes', '--quiet', '--prefix', prefix, ...source, ...packages])
    writeFileSync(join(prefix, 'installed'), '')
  }
  return process.platform === 'win32' ? prefix : join(prefix, 'bin')
}
