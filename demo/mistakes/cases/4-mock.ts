// A mock that drifts from the API
import { mock } from 'request-group/mock'
import { api } from '../../api/client.ts'
import { GetIssue } from '../../api/requests.ts'

mock(api, GetIssue, ({ reply }) => {
  return reply(404, { message: 'No such issue' })
})
