import type { MergedSettings } from '../../../core/call/settings.ts'
import { formDecoded } from '../../../core/values/form-decoded.ts'
import { styleBehind } from '../../../core/formats/read-pairs.ts'
import { secrecyOf } from '../../../core/masking/names.ts'
import type { Warn } from '../../../testing/problem.ts'
import type { Definition } from '../../../core/request/definition.ts'
import { placeholdersIn } from '../../../core/request/template.ts'
import { splitQuery } from '../../../core/split-query.ts'
import { hinted } from '../hints.ts'
import type { Json } from '../read/json.ts'
import type { Components } from './components.ts'
import { styleOf } from './styles.ts'

export interface Context {
  components: Components
  /** The class's name. */
  name: string
  warn: Warn
}

const TEXT_OR_NUMBER = { type: ['string', 'number'] }

/** A parameter has its own place for a description. */
function described({ description, deprecated, ...schema }: Json): Json {
  return { description, deprecated, schema }
}

function ofQuery(
  { query }: Definition,
  { serializeQuery }: MergedSettings,
  { components, name, warn }: Context,
): Json[] {
  if (!query) return []
  const style = styleBehind(serializeQuery)
  if (serializeQuery && !style)
    warn('its serializeQuery is a function of your own, so the query has the default style')
  const schema = components.of(query, { subject: 'its query', name: `${name}Query`, isSent: true, warn })
  const fields = components.fieldsOf(schema)
  if (!fields)
    return [
      {
        name: 'query',
        in: 'query',
        style: 'form',
        explode: true,
        schema: schema ?? { type: 'object' },
        ...hinted({ isWholeQuery: true }),
      },
    ]
  return fields.map((field) => {
    const sent = styleOf(field, style, components)
    return {
      name: sent.name,
      in: 'query',
      // An empty list sends no pair. Prism would never find a required one with brackets.
      required: field.required && sent.name === field.name,
      ...sent.style,
      allowReserved: style?.allowReserved?.includes(field.name) || undefined,
      ...described(field.schema),
      ...hinted({ name: sent.name === field.name ? undefined : field.name }),
    }
  })
}

/** `pathNames` are those of the spec's path, which classes share even where their own names differ. */
export function parametersOf(
  definition: Definition,
  settings: MergedSettings,
  pathNames: string[],
  context: Context,
): Json[] {
  const { components, name: className, warn } = context
  const [route, fixedQuery] = splitQuery(definition.path)
  const params =
    definition.params &&
    components.of(definition.params, {
      subject: 'each of its params',
      name: `${className}Params`,
      isSent: true,
      warn,
    })
  const schemas = new Map(components.fieldsOf(params)?.map(({ name, schema }) => [name, schema]))

  function templated(place: string, name: string, template: string): Json {
    const slots = placeholdersIn(template)
    // A fixed value under such a name is a credential, which a spec must not show.
    if (slots.length === 0 && secrecyOf(name) !== 'no')
      return { name, in: place, required: true, schema: { type: 'string' } }
    const isBare = slots.length === 1 && /^{[^{}]+}$/.test(template)
    const fixed = template.replaceAll('{{', '{')
    const text = slots.length === 0 ? { const: place === 'query' ? formDecoded(fixed) : fixed } : {}
    const schema =
      (isBare && schemas.get(slots[0]!.name)) || (isBare ? TEXT_OR_NUMBER : { type: 'string', ...text })
    const explode = place === 'query' && components.mayBe(schema, 'array') ? false : undefined
    return {
      name,
      in: place,
      required: !slots.some(({ isOptional }) => isOptional),
      explode,
      ...described(schema),
      ...hinted({ template }),
    }
  }

  const inPath = placeholdersIn(route).map(({ name, keepsSlashes }, index) => ({
    name: pathNames[index],
    in: 'path',
    required: true,
    ...described(schemas.get(name) ?? TEXT_OR_NUMBER),
    // Azure's extension, and the only one in wide use for this.
    ...(keepsSlashes && { 'x-ms-skip-url-encoding': true }),
    ...hinted({ name: name === pathNames[index] ? undefined : name }),
  }))
  const inFixedQuery = fixedQuery
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [name = '', ...value] = pair.split('=')
      return templated('query', [...new URLSearchParams(name).keys()][0] ?? '', value.join('='))
    })
  const ofSettings = Object.entries(settings.headers).flatMap(([name, value]) =>
    typeof value === 'string' && secrecyOf(name) === 'no' && !/^(accept|content-type)$/.test(name)
      ? [[name, value.replaceAll('{', '{{')] as const]
      : [],
  )
  const headers = new Map(
    [...ofSettings, ...Object.entries(definition.headers ?? {})].map((pair) => [pair[0].toLowerCase(), pair]),
  )
  const inHeaders = [...headers.values()].flatMap(([name, template]) => {
    if (placeholdersIn(name).length === 0) return [templated('header', name, template)]
    warn(`the name of the header "${name}" has a placeholder, which a spec cannot say, so it is left out`)
    return []
  })

  const all = [...inPath, ...inFixedQuery, ...ofQuery(definition, settings, context), ...inHeaders] as Json[]
  return [...new Map(all.map((one) => [`${one.in} ${one.name}`, one])).values()]
}
