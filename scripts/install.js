// Installs the dependencies if they differ from the lockfile, and a newer Node if the machine's is too old for the
// other scripts. It is plain JavaScript because it runs on the machine's own Node.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, linkSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import { nodeOf, SCRIPTS_NODE } from './nodes.js'

/** npm puts this folder first on the PATH of every script. */
const BIN = 'node_modules/.bin'

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'))

const isStale = Object.entries(readJson('package-lock.json').packages).some(
  ([folder, { version, optional }]) => {
    const manifest = `${folder}/package.json`
    return folder && !optional && (!existsSync(manifest) || readJson(manifest).version !== version)
  },
)

if (isStale) {
  console.log('Installing the dependencies with npm ci.')
  const { status } = spawnSync('npm ci --include=dev --loglevel=error', { stdio: 'inherit', shell: true })
  if (status !== 0) process.exit(status ?? 1)
}

// The PATH is asked, since `npm ci` may have just removed the Node that runs this file.
const found = execFileSync('node', ['--print', 'process.versions.node'], { encoding: 'utf8' })
if (parseInt(found) < parseInt(SCRIPTS_NODE)) {
  const node = await nodeOf(SCRIPTS_NODE)
  const link = join(BIN, basename(node))
  rmSync(link, { force: true })
  // Windows lets only an administrator make a symbolic link.
  if (process.platform === 'win32') linkSync(node, link)
  else symlinkSync(relative(BIN, node), link)
}
