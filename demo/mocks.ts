import { mock, mockAll } from 'request-group/mock'
import { api, CreateUser, ListUsers } from './api.ts'

const users = [{ id: 1, name: 'Ada' }]

export const handlers = mockAll(api, [
  mock(api, ListUsers, () => users),
  mock(api, CreateUser, ({ body, reply }) => {
    users.push({ id: users.length + 1, ...body })
    return reply(201, users.at(-1)!)
  }),
])
