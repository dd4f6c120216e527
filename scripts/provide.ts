// Makes sure that the named programs are on this machine: node scripts/provide.ts chromium httpbin
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { nodeOf, OLD_NODES } from './nodes.js'
import { find, pathOf, programs } from './programs.ts'
import type { ProgramName } from './programs.ts'

function run(command: string, ...args: string[]): void {
  execFileSync(command, args, {
    stdio: 'inherit',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  })
}

function install(name: ProgramName): void {
  const program = programs[name]
  const isDebian =
    existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'))
  if (isDebian && process.getuid?.() === 0) {
    console.log(`No ${name} found. Installing Debian's ${program.debianPackages.join(', ')}.`)
    run('apt-get', 'update', '-qq')
    run('apt-get', 'install', '-qq', '--no-install-recommends', ...program.debianPackages)
  } else if ('playwright' in program) {
    console.log(`No ${name} found. Installing Playwright's.`)
    run(process.execPath, 'node_modules/playwright/cli.js', 'install', program.playwright)
  } else {
    console.error(
      `No ${name} found. Install ${program.debianPackages.join(', ')}, or set ${program.setting}.`,
    )
    process.exit(1)
  }
}

for (const name of process.argv.slice(2) as (ProgramName | 'old-node')[]) {
  // Tests that run side by side would both install it.
  if (name === 'old-node') {
    console.log(`Using ${name} at ${await nodeOf(OLD_NODES[0])}.`)
    continue
  }
  if (!(name in programs))
    throw new Error(`Unknown program "${name}". Choose from ${Object.keys(programs).join(', ')}.`)
  if (!find(name)) install(name)
  console.log(`Using ${name} at ${pathOf(name)}.`)
}
