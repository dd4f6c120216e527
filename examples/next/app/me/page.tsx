import { StatusError } from 'request-group'
import { api, GetMe } from '../../lib/api'
import { Problem } from './problem'

export default async function Me() {
  const result = await api.trySend(new GetMe())
  if (result.ok) return <h1>Hello, {result.data.name}</h1>
  // React strips an error's fields on the way to a client component, so they go as plain data.
  const { error } = result
  return <Problem kind={error.kind} status={error instanceof StatusError ? error.status : undefined} />
}
