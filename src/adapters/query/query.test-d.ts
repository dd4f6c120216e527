import {
  QueryClient,
  skipToken,
  useInfiniteQuery,
  useMutation,
  useQueries,
  useQuery,
  useSuspenseQuery,
} from '@tanstack/react-query'
import { ApiRequest, byCursor, byLink, requestGroup, typed, type ErrorOf } from 'request-group'
import { infiniteQueryOptions, mutationOptions, queryKey, queryOptions } from 'request-group/query'
import { expectTypeOf } from 'vitest'

type User = { id: number }
type Listing = { users: User[]; next: string | null }
class Get extends ApiRequest<typeof Get> {
  static readonly method = 'GET'
  static readonly path = '/users/{id}'
  static readonly response = typed<User>()
  static readonly errors = { 404: typed<'gone'>() }
}
class List extends ApiRequest<typeof List> {
  static readonly method = 'GET'
  static readonly path = '/users'
  static readonly query = typed<{ cursor?: string }>()
  static readonly response = typed<Listing>()
}
class Remove extends ApiRequest<typeof Remove> {
  static readonly method = 'DELETE'
  static readonly path = '/users/{id}'
  constructor(id: number) {
    super({ params: { id } })
  }
}
class Outsider extends ApiRequest<typeof Outsider> {
  static readonly method = 'GET'
  static readonly path = '/'
}
const api = requestGroup({ errors: { 401: typed<'who'>() } }, [Get, List, Remove])
const one = queryOptions(api, new Get({ params: { id: 1 } }))
type Failure = ErrorOf<Get, typeof api>

const { data, error } = useQuery(one)
expectTypeOf(data).toEqualTypeOf<User | undefined>()
expectTypeOf(error).toEqualTypeOf<Failure | null>()
if (error?.kind === 'api' && error.status === 401) expectTypeOf(error.body).toEqualTypeOf<'who'>()

const selected = useQuery({ ...one, select: (user) => user.id, retry: false, throwOnError: true })
expectTypeOf(selected.data).toEqualTypeOf<number | undefined>()
expectTypeOf(selected.error).toEqualTypeOf<Failure | null>()
expectTypeOf(useSuspenseQuery(one).data).toEqualTypeOf<User>()
expectTypeOf(useQueries({ queries: [one] })[0].data).toEqualTypeOf<User | undefined>()
expectTypeOf(new QueryClient().getQueryData(one.queryKey)).toEqualTypeOf<User | undefined>()
expectTypeOf(useQuery(queryOptions(api, new Remove(1))).data).toEqualTypeOf<null | undefined>()

const mutation = useMutation({
  ...mutationOptions(api, Get),
  onSuccess: (user) => expectTypeOf(user).toEqualTypeOf<User>(),
})
expectTypeOf(mutation.error).toEqualTypeOf<Failure | null>()
mutation.mutate({ params: { id: 1 } })
// @ts-expect-error
mutation.mutate({ params: {} })
useMutation(mutationOptions(api, Remove)).mutate(1)
useMutation(mutationOptions(api, List)).mutate()

const infinite = useInfiniteQuery(
  infiniteQueryOptions(
    api,
    new List(),
    byCursor('cursor', (reply) => reply.next),
  ),
)
expectTypeOf(infinite.data!.pages).toEqualTypeOf<Listing[]>()
expectTypeOf(infinite.error).toEqualTypeOf<ErrorOf<List, typeof api> | null>()
expectTypeOf(useInfiniteQuery(infiniteQueryOptions(api, new List(), byLink())).data!.pages).toEqualTypeOf<
  Listing[]
>()

queryKey(api, Get)
queryKey(api, new List())
// @ts-expect-error
queryKey(api, Outsider)
// @ts-expect-error
queryOptions(api, new Outsider())
// @ts-expect-error
mutationOptions(api, Outsider)
// @ts-expect-error
infiniteQueryOptions(api, new Outsider(), byLink())

declare const id: number | undefined
const dependent = useQuery(queryOptions(api, id ? new Get({ params: { id } }) : skipToken))
expectTypeOf(dependent.data).toEqualTypeOf<User | undefined>()
expectTypeOf(dependent.error).toEqualTypeOf<Failure | null>()
const waiting = infiniteQueryOptions(
  api,
  id ? new List() : skipToken,
  byCursor('cursor', (reply) => reply.next),
)
expectTypeOf(useInfiniteQuery(waiting).data!.pages).toEqualTypeOf<Listing[]>()
// @ts-expect-error
queryOptions(api, id ? new Outsider() : skipToken)

const key = queryKey(api, new Get({ params: { id: 1 } }))
expectTypeOf(new QueryClient().getQueryData(key)).toEqualTypeOf<User | undefined>()
// @ts-expect-error
new QueryClient().setQueryData(key, 'Ada')
