import { multipart, typed } from 'request-group'
import { expect, test } from 'vitest'
import { outgoing, request } from '../../../e2e/support/index.ts'

test('a FileList is a list of files', async () => {
  const picked = new DataTransfer()
  for (const name of ['a', 'b']) picked.items.add(new File([name], name))
  const sent = await outgoing(
    request({ method: 'POST', body: multipart(typed()) }, { body: { files: picked.files } }),
  )
  expect((await sent.formData()).getAll('files').map(({ name }) => name)).toEqual(['a', 'b'])
})
