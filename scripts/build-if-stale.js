// Builds the package, unless dist is newer than all that it is made of. It is plain JavaScript, as install.js is.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** Written after each build that succeeds. It is outside dist, so that it is not packed. */
const MARK = 'node_modules/.cache/built'

/** @param {string} path */
const changedAt = (path) => statSync(path).mtimeMs

function isFresh() {
  // A folder's own time shows that a file in it was removed.
  const below = ['src', 'scripts', 'dist'].flatMap((folder) => [
    folder,
    ...readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  ])
  const settings = readdirSync('.').filter((name) => /^(package|tsconfig|vite\.)/.test(name))
  return [...below, ...settings].every((path) => changedAt(path) <= changedAt(MARK))
}

if (process.argv.includes('--mark')) {
  mkdirSync(dirname(MARK), { recursive: true })
  writeFileSync(MARK, '')
} else if (!existsSync(MARK) || !existsSync('dist') || !isFresh()) {
  process.exit(spawnSync('npm run build', { stdio: 'inherit', shell: true }).status ?? 1)
}
