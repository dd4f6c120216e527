import { revalidateTag } from 'next/cache'
import { api, baseUrl, GetCounter } from '../lib/api'

const init: RequestInit = { next: { revalidate: 3600, tags: ['counter'] } }

export default async function Cached() {
  const { count } = await api.send(new GetCounter({ params: { name: 'cached' } }), { init })
  // Only for comparison.
  const plain = await (await fetch(`${baseUrl}/counter/cached-plain`, init)).json()

  async function revalidate() {
    'use server'
    revalidateTag('counter', { expire: 0 })
  }

  return (
    <>
      <h1>Cached until its tag is revalidated</h1>
      <p>
        request-group: {count}, fetch: {plain.count}
      </p>
      <form action={revalidate}>
        <button>Revalidate</button>
      </form>
    </>
  )
}
