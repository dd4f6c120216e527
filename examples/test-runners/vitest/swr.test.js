import { renderHook, waitFor } from '@testing-library/react'
import useSWR from 'swr'
import { expect, test } from 'vitest'
import { api, GetPost, GetUser } from '../api.js'

test('a request is a key for SWR, and those of two classes are two keys', async () => {
  const params = { id: 1 }
  const { result } = renderHook(() => [
    useSWR(new GetUser({ params }), api.send).data,
    useSWR(new GetPost({ params }), api.send).data,
  ])
  await waitFor(() => expect(result.current).toEqual(['user 1 for Bearer token', 'post 1']))
})
