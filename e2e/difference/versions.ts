// Takes a commit, or today's source, and makes it ready to run.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

export const ROOT = join(import.meta.dirname, '../..')
export const TODAY = 'today'
const CACHE = join(ROOT, 'node_modules/.cache/difference')

export interface Version {
  name: string
  /** Has `src` and `package.json`. */
  root: string
  /** Whether it is that commit, or comes after it. */
  includes(commit: string): boolean
}

const git = (...args: string[]) => spawnSync('git', args, { cwd: ROOT, encoding: 'utf8' })

function hashOf(commit: string): string {
  const { status, stdout } = git('rev-parse', '--verify', '--quiet', `${commit}^{commit}`)
  if (status === 0) return stdout.trim()
  throw new Error(
    `The difference test needs the git history, and cannot find the commit ${commit}. ` +
      'Run it in a git clone. If the clone is shallow, run `git fetch --unshallow` first.',
  )
}

const scratch: string[] = []
process.on('exit', () => scratch.forEach((folder) => rmSync(folder, { recursive: true, force: true })))

/** A folder that lasts for this run. It lies where the project's packages resolve. */
export function scratchFolder(): string {
  mkdirSync(CACHE, { recursive: true })
  const folder = mkdtempSync(join(CACHE, 'run-'))
  scratch.push(folder)
  return folder
}

export function versionOf(name: string): Version {
  if (name === TODAY) return { name, root: ROOT, includes: () => true }
  const hash = hashOf(name)
  const root = join(CACHE, hash)
  if (!existsSync(root)) {
    // Unpacked beside its place, so that an interrupted run leaves no half of a release.
    const folder = scratchFolder()
    const input = execFileSync('git', ['archive', hash, 'src', 'package.json'], { cwd: ROOT, maxBuffer: 1e9 })
    execFileSync('tar', ['-x', '-C', folder], { input })
    renameSync(folder, root)
  }
  const known = new Map<string, boolean>()
  function includes(commit: string): boolean {
    if (!known.has(commit))
      known.set(commit, git('merge-base', '--is-ancestor', hashOf(commit), hash).status === 0)
    return known.get(commit)!
  }
  return { name, root, includes }
}

/** Each entry point's import name, and its file under `src` without the extension. */
export function entriesOf({ root }: Version): Record<string, string> {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  return Object.fromEntries(
    Object.entries<{ types?: string }>(exports).flatMap(([subpath, { types }]) =>
      types ? [[`request-group${subpath.slice(1)}`, types.replace(/^\.\/dist\/|\.d\.ts$/g, '')]] : [],
    ),
  )
}

/** Bundles a module whose imports start from the version's `src`. */
export async function bundleFrom({ root }: Version, contents: string, outfile: string): Promise<void> {
  await build({
    stdin: { contents, resolveDir: join(root, 'src') },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    tsconfigRaw: {},
    logLevel: 'silent',
  })
}
