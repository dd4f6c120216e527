import fc from 'fast-check'
import { content, ref, specOf } from '../package/importer.ts'
import { seeded } from './index.ts'

/** A seeded spec of `count` operations, each with six schemas that are built from `leaves` and from each other. */
export function tangledSpec(leaves: object[], count: number, fieldNames = ['a', 'b', 'c d']): object {
  const names = Array.from({ length: 6 }, (_, index) => `S${index}`)
  const { schema } = fc.letrec<{ schema: object }>((tie) => {
    const some = fc.array(tie('schema'), { minLength: 1, maxLength: 2 })
    const fields = fc.dictionary(fc.constantFrom(...fieldNames), tie('schema'), { maxKeys: 2 })
    const flags = fc.constantFrom(
      {},
      {},
      { nullable: true },
      { readOnly: true },
      { required: ['a'] },
      { additionalProperties: false },
    )
    const bare = fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...leaves, ...names.map(ref)),
      fc.record(
        { properties: fields, additionalProperties: tie('schema') },
        { requiredKeys: ['properties'] },
      ),
      ...['allOf', 'oneOf', 'prefixItems'].map((keyword) => fc.record({ [keyword]: some })),
      fc.record({ items: tie('schema') }),
    )
    return { schema: fc.tuple(flags, bare).map((parts) => Object.assign({}, ...parts)) }
  })
  const groups = fc.sample(fc.array(schema, { minLength: 6, maxLength: 6 }), { ...seeded, numRuns: count })
  const schemas = groups.flatMap((group, at) =>
    group.map((one, index) => [
      `G${at}S${index}`,
      JSON.parse(JSON.stringify(one).replaceAll('schemas/', `schemas/G${at}`)),
    ]),
  )
  const paths = groups.map((_, at) => [
    `/${at}`,
    { put: { responses: { 200: content(ref(`G${at}S0`)) }, requestBody: content(ref(`G${at}S1`)) } },
  ])
  return specOf(Object.fromEntries(paths), Object.fromEntries(schemas))
}
