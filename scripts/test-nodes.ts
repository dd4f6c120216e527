// Runs the behaviour tests on older versions of Node, with collections forced.
import { execFileSync } from 'node:child_process'
import { nodeOf, OLD_NODES } from './nodes.js'

for (const version of OLD_NODES) {
  console.log(`Node ${version}`)
  // These mostly wait, and the default would be one worker on a machine with two cores.
  const options = ['--project', 'collected', '--maxWorkers', '3', ...process.argv.slice(2)]
  const args = ['node_modules/vitest/vitest.mjs', 'run', ...options]
  const env = { ...process.env, TEST_NODE: await nodeOf(version), TEST_NODE_VERSION: version }
  execFileSync(process.execPath, args, { stdio: 'inherit', env })
}
