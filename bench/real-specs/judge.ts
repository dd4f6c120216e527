// Holds a request against its operation. qs and the platform parse it, and Ajv validates what they give.
import { Ajv } from 'ajv'
import qs from 'qs'

type Json = Record<string, any>

const SEPARATORS: Json = { form: ',', simple: ',', spaceDelimited: ' ', pipeDelimited: '|' }
const QS = { depth: 30, arrayLimit: 1000, parameterLimit: Infinity }

/** OpenAPI 3.0's schemas in Ajv's terms. A read-only field is not required of a request. */
function adapt(node: any, follow: (node: any) => Json, isMap = false): any {
  if (Array.isArray(node)) return node.map((item) => adapt(item, follow))
  if (typeof node !== 'object' || !node) return node
  // What such a reference leads through may be renamed below.
  if (node.$ref?.startsWith?.('#/paths/')) return adapt(follow(node), follow)
  const kept = Object.entries(node).filter(
    ([key]) => isMap || !/^(examples?|default|\$?id|\$schema|discriminator)$/.test(key),
  )
  const schema: Json = Object.fromEntries(
    kept.map(([key, value]) => [
      key,
      key === 'enum' && !isMap
        ? value
        : adapt(value, follow, !isMap && /^(properties|schemas|parameters|responses)$/.test(key)),
    ]),
  )
  if (isMap) return schema
  if (schema.$ref?.startsWith?.('#')) schema.$ref = `spec${schema.$ref}`
  if (Array.isArray(schema.required))
    schema.required = schema.required.filter((name) => !follow(node.properties?.[name]).readOnly)
  for (const bound of ['Minimum', 'Maximum']) {
    if (typeof schema[`exclusive${bound}`] === 'boolean')
      schema[`exclusive${bound}`] = (schema[`exclusive${bound}`] || undefined) && schema[bound.toLowerCase()]
  }
  // The manual says that a value may fit several options.
  if (schema.oneOf) Object.assign(schema, { anyOf: schema.oneOf, oneOf: undefined })
  const { nullable, ...rest } = schema
  return nullable === true ? { anyOf: [rest, { type: 'null' }] } : rest
}

/** Every scalar in a value, as text. */
function leaves(value: unknown): string[] {
  if (value == null || value instanceof Blob) return []
  return typeof value === 'object' ? Object.values(value).flatMap(leaves) : [`${value}`]
}

export function judgeFor(spec: Json) {
  function follow(node: any): Json {
    if (typeof node?.$ref !== 'string') return Object(node)
    const steps: string[] = node.$ref.split('/').slice(1)
    return follow(
      steps.reduce(
        (at, step) => at?.[decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~')],
        spec,
      ),
    )
  }

  const [exact, coercing] = [false, 'array' as const].map((coerceTypes) =>
    new Ajv({
      strict: false,
      validateSchema: false,
      validateFormats: false,
      unicodeRegExp: false,
      inlineRefs: false,
      logger: false,
      coerceTypes,
      code: { optimize: false },
    }).addSchema(adapt(spec, follow), 'spec'),
  ) as [Ajv, Ajv]

  function misfit(ajv: Ajv, schema: unknown, value: unknown, subject: string): string | undefined {
    const test = ajv.compile({ type: 'object', properties: { value: adapt(schema ?? {}, follow) } })
    return test({ value }) ? undefined : ajv.errorsText(test.errors?.slice(0, 1), { dataVar: subject })
  }

  /** One parameter or field among pairs, by its style. */
  function read(
    pairs: string,
    name: string,
    { style = 'form', explode = style === 'form' }: Json,
    schema: Json,
  ): unknown {
    const all = new URLSearchParams(pairs)
    if (style === 'deepObject') return qs.parse(pairs, QS)[name]
    if (schema.type === 'object' && explode) {
      const own = [...all].filter(([key]) => !schema.properties || key in schema.properties)
      return own.length > 0 ? Object.fromEntries(own) : undefined
    }
    if (!all.has(name)) return undefined
    if (schema.type === 'array' && !explode) return all.get(name)!.split(SEPARATORS[style])
    return schema.type === 'array' || all.getAll(name).length > 1 ? all.getAll(name) : all.get(name)
  }

  function checkParameter(parameter: Json, request: Request, inPath: Json): string | undefined {
    const { name, in: place, required } = parameter
    const schema = follow(parameter.schema)
    if (place === 'cookie' || (place === 'header' && /^(accept|content-type|authorization)$/i.test(name)))
      return undefined
    const text = place === 'header' ? (request.headers.get(name) ?? undefined) : inPath[name]
    const value =
      place === 'query'
        ? read(new URL(request.url).search.slice(1), name, parameter, schema)
        : schema.type === 'array'
          ? text?.split(',')
          : text
    if (value === undefined) return required ? `${place} "${name}" is missing` : undefined
    return misfit(coercing, parameter.schema, value, `${place} "${name}"`)
  }

  async function checkBody(
    { content = {}, required }: Json,
    request: Request,
    given: unknown,
  ): Promise<string | undefined> {
    const type = request.headers.get('content-type')?.split(';')[0]
    if (!request.body)
      return required && !/GET|HEAD/.test(request.method) && Object.keys(content).length > 0
        ? 'the body is missing'
        : undefined
    const listed =
      Object.keys(content).find((key) => key.split(';')[0] === type) ??
      Object.keys(content).find((key) => key.includes('*'))
    if (!listed) return `${type} is not a listed type`
    const { schema, encoding = {} } = content[listed]
    if (/[/+]json$/.test(type!)) return misfit(exact, schema, await request.json(), 'body')

    const isMultipart = type === 'multipart/form-data'
    if (!isMultipart && type !== 'application/x-www-form-urlencoded') return undefined
    const parts = [...(await request.formData())].map(([name, part]) => [
      name,
      typeof part === 'string' ? part : 'a file',
    ])
    const pairs = `${new URLSearchParams(parts)}`
    const fields = Object.keys(given as object).map((name) => {
      const field = follow(follow(schema).properties?.[name])
      const isJson = isMultipart && encoding[name]?.style !== 'deepObject'
      const value = read(pairs, name, encoding[name] ?? {}, isJson && field.type === 'object' ? {} : field)
      const parse = (item: any) =>
        isJson && /^[[{]/.test(item) && field.type !== 'string' ? JSON.parse(item) : item
      return [name, Array.isArray(value) ? value.map(parse) : parse(value)] as const
    })
    const lost = fields.find(([name, value]) =>
      leaves((given as Json)[name]).some((leaf) => !leaves(value).includes(leaf)),
    )
    return lost
      ? `the field "${lost[0]}" does not parse back to what was given`
      : misfit(
          coercing,
          schema,
          Object.fromEntries(fields.filter(([, value]) => value !== undefined)),
          'body',
        )
  }

  /** What is wrong with a request, or nothing. */
  async function check(
    request: Request,
    path: string,
    item: Json,
    operation: Json,
    input: Json,
  ): Promise<string | undefined> {
    const pieces = path.split(/[?#]/)[0]!.split(/{([^}]*)}/)
    const pattern = pieces
      .map((piece, index) => (index % 2 ? '(.+?)' : encodeURI(piece).replace(/[^\w]/g, '\\$&')))
      .join('')
    const found = new RegExp(`^/?${pattern}$`).exec(new URL(request.url).pathname)
    if (!found) return 'the path does not fit its template'
    const inPath = Object.fromEntries(
      found
        .slice(1)
        .map((value, index) => [pieces[2 * index + 1]!.replace(/[+*]/, ''), decodeURIComponent(value)]),
    )
    const parameters = new Map(
      [...(item.parameters ?? []), ...(operation.parameters ?? [])]
        .map(follow)
        .map((one) => [one.in + one.name, one]),
    )
    try {
      const problem = [...parameters.values()]
        .map((one) => checkParameter(one, request, inPath))
        .find(Boolean)
      return problem ?? (await checkBody(follow(operation.requestBody), request, input.body))
    } catch (error) {
      return `cannot be checked: ${(error as Error).message}`
    }
  }

  return { follow, check }
}
