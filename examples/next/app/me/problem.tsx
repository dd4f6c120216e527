'use client'

export function Problem({ kind, status }: { kind: string; status: number | undefined }) {
  return <h1>{status === 401 ? 'Please sign in' : `Something went wrong (${kind})`}</h1>
}
