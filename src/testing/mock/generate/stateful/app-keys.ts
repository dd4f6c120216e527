// Where a class renames keys, a user's rules have the app's names, and the backend has the wire's. This is the boundary.
import type { RequestClass } from '../../../../core/request/contract.ts'
import type { Schema } from '../../../../core/schema.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { nameFor, withKeysOf } from '../../../shapes/keys.ts'
import { contentOf, shapeOf } from '../../../shapes/shape.ts'
import type { Shape } from '../../../shapes/shape.ts'
import { isRenaming } from '../sampler.ts'
import type { Description } from './describe/describe.ts'
import type { Declared, Resource } from './describe/description.ts'
import type { ResourceRules } from './types.ts'

// Each of these gives only the shapes whose keys are renamed, so that with any other class nothing is translated.

const renamed = (schema: Schema | undefined): Shape[] =>
  schema && isRenaming(schema) ? [shapeOf(schema)] : []

export const replyShapes = ({ response }: RequestClass): Shape[] => renamed(contentOf(response).schema)
export const bodyShapes = ({ body }: RequestClass): Shape[] => renamed(contentOf(body).schema)
export const queryShapes = ({ query }: RequestClass): Shape[] => renamed(query)

export const itemShapes = (description: Description, resource: Resource | undefined): Shape[] =>
  resource ? description.fieldsOf(resource).views.flatMap((view) => (view.isRenaming ? view.item : [])) : []

const inputShapes = (definition: RequestClass): Shape[] => [
  ...queryShapes(definition),
  ...bodyShapes(definition),
]

function withWireNames<Value>(shapes: Shape[], byName: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(
    Object.entries(byName).map(([name, value]) => [nameFor('wire', shapes, name), value]),
  )
}

/** What a rule gives, unless that is a promise or the like, which its caller reports. */
const given = (shapes: Shape[], answer: unknown): unknown =>
  Array.isArray(answer) ? answer.map((one) => given(shapes, one)) : withKeysOf('wire', shapes, answer)

/** Translates for the rules of one class. They run under whatever description is current by then. */
export function translatorOf(definition: RequestClass, current: () => Description) {
  function items(description = current()): Shape[] {
    const described = description.stateOf(definition)
    return typeof described === 'string' ? [] : itemShapes(description, described.resource)
  }
  /** What `sent` gives may also have fields that only the input declares, from its top or from an object in it. */
  function fields(): Shape[] {
    const inputs = inputShapes(definition).flatMap((shape) => [shape, shape.item])
    const inner = inputs.flatMap((shape) => shape.names.map((name) => shape.at([name])))
    return [...items(), ...inputs, ...inner.flatMap((shape) => [shape, shape.item])]
  }
  const item = (record: Values): Values => withKeysOf('app', items(), record)
  const who = <Call extends { user: unknown }>(call: Call): Call => ({
    ...call,
    user: withKeysOf('app', itemShapes(current(), current().session?.users), call.user),
  })
  const body = (value: unknown): unknown => withKeysOf('app', bodyShapes(definition), value)

  function test(name: string, rule: Function): Function {
    return (record: Values, value: unknown, call: { user: unknown }) => {
      const steps = name.split(/[.[\]]/).filter(Boolean)
      const shapes = inputShapes(definition).map((shape) =>
        shape.at(shape.names.includes(name) ? [name] : steps),
      )
      return rule(item(record), withKeysOf('app', shapes, value), who(call))
    }
  }

  return {
    /** The rules that decide what the class does, and so come before its resource is known. */
    ofClass({ at, sent, where, ignore, change, ...rest }: Declared): Declared {
      const tests = Object.entries(where ? withWireNames(inputShapes(definition), where) : {})
      return {
        ...rest,
        ...(at !== undefined && { at: nameFor('wire', replyShapes(definition), at) }),
        ...(ignore && { ignore: ignore.map((name) => nameFor('wire', inputShapes(definition), name)) }),
        ...(where && { where: Object.fromEntries(tests.map(([name, rule]) => [name, test(name, rule)])) }),
        ...(sent && {
          sent: (value: unknown, call: { user: unknown; query: unknown }) =>
            given(
              fields(),
              sent(body(value), {
                ...who(call),
                query: withKeysOf('app', queryShapes(definition), call.query),
              }),
            ),
        }),
        ...(change && {
          change(record: Values, call: { user: unknown; sent: unknown }) {
            const value = current().declared(definition).sent
              ? withKeysOf('app', fields(), call.sent)
              : body(call.sent)
            return given(items(), change(item(record), { ...who(call), sent: value }))
          },
        }),
      }
    },
    links: (links: NonNullable<Declared['links']>, description: Description) =>
      withWireNames(items(description), links),
    ofResource(rules: ResourceRules, description: Description): ResourceRules {
      const { start, unique, onCreate, visible, mayChange } = rules
      const shapes = items(description)
      return {
        ...rules,
        ...(typeof start === 'object' && shapes.length > 0 && { start: given(shapes, start) as Values[] }),
        ...(unique && { unique: unique.map((name) => nameFor('wire', shapes, name)) }),
        ...(onCreate && {
          onCreate: (call) =>
            given(
              items(),
              onCreate({ ...who(call), sent: withKeysOf('app', fields(), call.sent) }),
            ) as Values,
        }),
        ...(visible && { visible: (record, call) => visible(item(record), who(call)) }),
        ...(mayChange && { mayChange: (record, call) => mayChange(item(record), who(call)) }),
      }
    },
  }
}

/** Keys of a query, or places in a body, as a rule must spell them. */
export const inputNames = (definition: RequestClass, names: string[]): string[] =>
  names.map((name) => nameFor('app', inputShapes(definition), name))

/** A field of a resource's items, as a rule must spell it. */
export const fieldName = (description: Description, resource: Resource, name: string): string =>
  nameFor('app', itemShapes(description, resource), name)
