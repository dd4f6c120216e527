// A request outside the group
import { requestGroup } from 'request-group'
import { DeleteIssue, GetIssue } from '../../api/requests.ts'

const viewer = requestGroup({}, [GetIssue])
await viewer.send(new DeleteIssue({ params: { id: 1 } }))
