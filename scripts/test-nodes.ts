// Runs the behaviour tests on older versions of Node, with collections forced.
import { execFileSync } from 'node:child_process'
import { nodeOf, OLD_NODES } from './nodes.js'

for (const version of OLD_NODES) {
  console.log(`Node ${version}`)
  const args = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'collected', ...process.argv.slice(2)]
  const env = { ...process.env, TEST_NODE: await nodeOf(version), TEST_NODE_VERSION: version }
  execFileSync(process.execPath, args, { stdio: 'inherit', env })
}
