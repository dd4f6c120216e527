import { bundle } from '../../scripts/bundle.ts'
import { installOnDemand } from '../../scripts/on-demand.js'

/** The older gives a `Proxy` in place of the response. The newer reads a clone that no cancel reaches. */
export const TRACER_VERSIONS = ['0.213.0', '0.301.2']

/** A module that wraps a page's `fetch` in OpenTelemetry's instrumentation. It has no exporter, so no span leaves. */
export async function tracerScript(version: string): Promise<string> {
  const name = '@opentelemetry/instrumentation-fetch'
  const source = `import { FetchInstrumentation } from '${name}'
    const plain = fetch
    new FetchInstrumentation().enable()
    if (fetch === plain) throw new Error('OpenTelemetry did not wrap fetch')`
  return bundle(source, await installOnDemand(name, version))
}
