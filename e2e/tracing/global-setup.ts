import type { TestProject } from 'vitest/node'
import { tracerScript } from './tracer.ts'

declare module 'vitest' {
  interface ProvidedContext {
    /** `none` for the control, whose script is empty. */
    tracerVersion: string
    tracerScript: string
  }
}

export default async function bundleTracer(project: TestProject): Promise<void> {
  const version = project.getProvidedContext().tracerVersion
  project.provide('tracerScript', version === 'none' ? '' : await tracerScript(version))
}
