import { plain } from 'request-group'
import { api, GetMe } from '../../lib/api'
import { Problem } from './problem'

export default async function Me() {
  // React strips an error's fields on the way to a client component, so they go as plain data.
  const result = plain(await api.trySend(new GetMe()))
  return result.ok ? <h1>Hello, {result.data.name}</h1> : <Problem error={result.error} />
}
