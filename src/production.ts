// The main entry point under a bundler's `production` condition. It is the same, without the warnings of warnings.ts.
import { newClient } from './core/client/client.ts'
import type { RequestClass, Settings } from './core/request/contract.ts'

export * from './index.ts'

/* @__NO_SIDE_EFFECTS__ */
export const requestGroup = (settings: Settings, requests: readonly RequestClass[]) =>
  newClient(settings, requests)

/* @__NO_SIDE_EFFECTS__ */
export const createClient = (settings?: Settings) => newClient(settings)
