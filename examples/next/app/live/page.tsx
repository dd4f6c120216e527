import { api, baseUrl, GetCounter } from '../../lib/api'

const init: RequestInit = { cache: 'no-store' }

export default async function Live() {
  const { count } = await api.send(new GetCounter({ params: { name: 'live' } }), { init })
  // Only for comparison.
  const plain = await (await fetch(`${baseUrl}/counter/live-plain`, init)).json()
  return (
    <>
      <h1>Fetched for each visit</h1>
      <p>
        request-group: {count}, fetch: {plain.count}
      </p>
    </>
  )
}
