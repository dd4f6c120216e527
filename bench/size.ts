// What each client's entry adds to an app: esbuild, minified, gzip -9.
import { addedBytes } from '../scripts/bundle.ts'
import { report } from './report.ts'

const CORE = 'ApiRequest, requestGroup, typed'

const imports: [label: string, names: string, from: string][] = [
  ['request-group', CORE, 'request-group'],
  ['request-group with `exponential` and `bearer`', `${CORE}, exponential, bearer`, 'request-group'],
  ['wretch, with no addons', 'default', 'wretch'],
  ['openapi-fetch', 'default', 'openapi-fetch'],
  ['ofetch', 'ofetch', 'ofetch'],
  ['ky', 'default', 'ky'],
  ['axios', 'default', 'axios'],
]

report('Bytes added to an app', [
  ['client', 'bytes', 'under the `production` condition'],
  ...imports.map(([label, names, from]) => [
    label,
    ...[undefined, ['production']].map((conditions) =>
      addedBytes(names, from, '.', conditions).toLocaleString('en'),
    ),
  ]),
])
