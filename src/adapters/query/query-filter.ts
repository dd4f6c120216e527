import type { AdmittedClass, GroupClass } from '../../core/request/admitted.ts'
import type { Client, RequestClass, Settings } from '../../core/request/contract.ts'
import type { AnyRequest } from '../../core/request/definition.ts'
import { fingerprint } from '../../core/request/fingerprint.ts'
import type { InputOf } from '../../core/request/input.ts'
import { fieldsOf } from '../../core/values/fields.ts'
import { isPlain } from '../../core/values/kinds.ts'
import { queryKey } from './query-key.ts'

/** What `queryFilter` gives. */
export interface QueryFilter {
  queryKey: readonly string[]
  predicate(this: void, query: { queryKey: readonly unknown[] }): boolean
}

type SomeOf<Value> = Value extends readonly unknown[] | Date
  ? Value
  : Value extends object
    ? { [Name in keyof Value]?: SomeOf<Value[Name]> | undefined }
    : Value

/** Objects may have more fields, and lists must be equal. In a URL, `1` is `'1'`, and `null` is no value. */
function holds(whole: unknown, part: unknown, isInUrl: boolean): boolean {
  if (isInUrl && part === null) return whole == null
  if (Array.isArray(part)) {
    const isAsLong = Array.isArray(whole) && whole.length === part.length
    return isAsLong && part.every((item, index) => holds(whole[index], item, isInUrl))
  }
  if (isPlain(part)) {
    const fields = isInUrl ? (whole ?? {}) : whole
    return (
      isPlain(fields) && Object.entries(part).every(([name, value]) => holds(fields[name], value, isInUrl))
    )
  }
  return whole === part || (isInUrl && /string|number|boolean/.test(typeof whole) && `${whole}` === `${part}`)
}

function inputIn(text: unknown): Record<string, unknown> {
  try {
    return Object(JSON.parse(`${text}`))
  } catch {
    // The app has put a key of its own under this class.
    return {}
  }
}

/** The fields as a key has them, and with the `null`s that a key leaves out of `params` and `query`. */
function wantedOf(fields: AnyRequest['input']): [part: string, value: unknown][] {
  const nulls = (['params', 'query'] as const).map((part): [string, unknown] => {
    const given = Object.entries((fields[part] && fieldsOf(fields[part])) ?? {})
    return [part, Object.fromEntries(given.filter(([, value]) => value === null))]
  })
  return [...Object.entries(inputIn(fingerprint(fields))), ...nulls]
}

/**
 * Matches every cached query of a class whose input holds these fields, plain and infinite.
 *
 * @example client.invalidateQueries(queryFilter(api, ListComments, { query: { discussionId } }))
 */
export function queryFilter<C extends RequestClass, Errors, Class extends GroupClass>(
  api: Client<C, Errors>,
  requestClass: AdmittedClass<Class, C>,
  fields?: NoInfer<SomeOf<InputOf<Class>>>,
  settings?: Pick<Settings, 'id' | 'baseUrl'>,
): QueryFilter {
  if (typeof requestClass !== 'function')
    throw new TypeError(
      'queryFilter takes a class; for one request, use { queryKey: queryKey(api, request) }',
    )
  const stray = Object.keys(fields ?? {}).find((part) => !['params', 'query', 'body'].includes(part))
  if (stray) throw new TypeError(`queryFilter: put "${stray}" under params, query or body`)

  const prefix = queryKey(api as Client<any, any>, requestClass as RequestClass, settings)
  const wanted = wantedOf((fields ?? {}) as AnyRequest['input'])
  return {
    queryKey: prefix,
    predicate({ queryKey: key }) {
      const input = inputIn(key[prefix.length])
      return wanted.every(([part, value]) => holds(input[part], value, part !== 'body'))
    },
  }
}
