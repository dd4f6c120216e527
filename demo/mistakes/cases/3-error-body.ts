// An error’s body, read without checking its status
import { api } from '../../api/client.ts'
import { CreateIssue } from '../../api/requests.ts'
import { Draft } from '../../api/schemas.ts'
declare const body: Draft

const result = await api.trySend(new CreateIssue({ body }))
if (!result.ok && result.error.kind === 'api') {
  console.log(result.error.body.fields)
}
