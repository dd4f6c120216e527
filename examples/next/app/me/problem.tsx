'use client'

export function Problem({ error: { kind, status } }: { error: { kind: string; status?: number } }) {
  return <h1>{status === 401 ? 'Please sign in' : `Something went wrong (${kind})`}</h1>
}
