// The main entry point under a bundler's `production` condition. It is the same, without the warnings of warnings.ts.
// A conditional `imports` entry would be shorter, but a page that loads dist/ with no bundler could not resolve it.
// A test bundles every export, and fails if one still has a warning.
import { newClient } from './core/client/client.ts'
import { sendCustomBy } from './core/client/send.ts'
import type * as usual from './core/client/send.ts'
import type { RequestClass, Settings } from './core/request/contract.ts'

export * from './index.ts'

/* @__NO_SIDE_EFFECTS__ */
export const requestGroup = (settings: Settings, requests: readonly RequestClass[]) =>
  newClient(settings, requests)

/* @__NO_SIDE_EFFECTS__ */
export const createClient = (settings?: Settings) => newClient(settings)

export const send: typeof usual.send = (baseUrl, request, settings) =>
  createClient().sendTo(baseUrl, request as never, settings)

export const sendCustom: typeof usual.sendCustom = (url, call) => sendCustomBy(send, url, call)
