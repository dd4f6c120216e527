import { ApiRequest, requestGroup } from 'request-group'
import { z } from 'zod'

export const User = z.object({ id: z.number(), name: z.string().min(1) })

export class ListUsers extends ApiRequest<typeof ListUsers> {
  static readonly method = 'GET'
  static readonly path = '/users'
  static readonly response = z.array(User)
}

export class CreateUser extends ApiRequest<typeof CreateUser> {
  static readonly method = 'POST'
  static readonly path = '/users'
  static readonly body = User.omit({ id: true })
  static readonly response = User
}

export const api = requestGroup({ baseUrl: '/api' }, [ListUsers, CreateUser])
