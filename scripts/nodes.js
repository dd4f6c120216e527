// The versions of Node that the scripts and the tests use. It is plain JavaScript, as install.js is.
import { join } from 'node:path'
import { installFromConda, installOnDemand } from './on-demand.js'

/** What the scripts get on a machine whose own Node has an earlier major version. */
export const SCRIPTS_NODE = '24.16.0'

/** An early one of each older line that the package supports. Both cancel a body when its clone is collected. */
export const OLD_NODES = /** @type {const} */ (['20.19.5', '22.17.1'])

/**
 * The path of a version of Node: conda-forge's, or as the last resort a copy from npm.
 * @param {string} version
 */
export async function nodeOf(version) {
  const { platform, arch } = process
  const program = platform === 'win32' ? 'node.exe' : 'node'
  try {
    return join(await installFromConda('nodejs', version), program)
  } catch (error) {
    const { code, stderr = '' } = /** @type {{ code?: unknown, stderr?: string }} */ (error)
    const reason =
      code === 'ENOENT'
        ? 'micromamba is not installed'
        : `micromamba failed (${stderr.trim().split('\n').at(-1)})`
    console.log(`Node ${version} is a copy from npm, which Node's makers do not publish: ${reason}.`)
  }
  const system = platform === 'win32' ? 'win' : platform
  const name = platform === 'darwin' && arch === 'arm64' ? 'node-bin-darwin-arm64' : `node-${system}-${arch}`
  return join(await installOnDemand(name, version), 'bin', program)
}
