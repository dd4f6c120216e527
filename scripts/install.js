// Installs the dependencies if they differ from the lockfile. It is plain JavaScript because it runs
// on the machine's own Node, before the Node that the other scripts use is installed.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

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
  process.exit(status ?? 1)
}
