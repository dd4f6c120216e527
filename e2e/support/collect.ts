// Forces collections all through a test file, to bring out what depends on an object that nobody holds.
const { setTimeout } = globalThis

const wanted = process.env.TEST_NODE_VERSION ?? process.versions.node
if (process.versions.node !== wanted) throw new Error(`This is Node ${process.versions.node}, not ${wanted}.`)

function collect(): void {
  const start = performance.now()
  globalThis.gc!()
  // A fifth of the time at most, so that the tests' own timeouts still mean something.
  setTimeout(collect, 4 * (performance.now() - start)).unref()
}

collect()
