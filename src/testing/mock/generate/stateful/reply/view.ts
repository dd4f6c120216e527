// One class's reply as a window on records. All values here are as they are on the wire, unless a name says otherwise.
import { codecOf } from '../../../../../core/formats/json.ts'
import type { RequestClass } from '../../../../../core/request/contract.ts'
import { identityOf } from '../../../../../core/request/identity.ts'
import { prepare, schemaError } from '../../../../../core/schema.ts'
import type { Schema } from '../../../../../core/schema.ts'
import { isPlain } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { leavesOf, valueAt, withValue } from '../../overlay.ts'
import type { Path } from '../../overlay.ts'
import { isRenaming, passes, samplerFor, wireKeyed } from '../../sampler.ts'
import type { Sampler } from '../../sampler.ts'
import { atOnce } from '../../steps.ts'
import { contentOf, shapeOf } from '../../../../shapes/shape.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import { toText } from '../store/stored-text.ts'
import { projected, withRequired } from './projection.ts'

export class View {
  /** Where the item or the list sits in the body. */
  readonly at: Path
  readonly isList: boolean
  readonly body: Shape
  readonly item: Shape
  /** Where the body sits in what a mock returns. */
  readonly bodyAt: Path
  readonly identity: string
  /** Whether an app has other keys than the wire. Records and replies here have the wire's all the same. */
  readonly isRenaming: boolean
  readonly #schema: Schema
  readonly #sample: Sampler
  readonly #wrap: (value: unknown) => unknown
  /** Under `encoded()`, a mock gives the schema's output, such as a `Date`. */
  readonly #isEncoded: boolean
  /** A generated reply, whose item or list is replaced. */
  readonly #template: unknown
  readonly #wireTemplate: unknown
  readonly #itemAt: Path
  readonly #definition: RequestClass
  #list: View | undefined

  constructor(definition: RequestClass, sample: Sampler, at: Path, isList: boolean) {
    const { schema, path, wrap } = contentOf(definition.response)
    this.at = at
    this.isList = isList
    this.body = shapeOf(schema)
    this.item = isList ? this.body.at(at).item : this.body.at(at)
    this.bodyAt = path
    this.identity = identityOf(definition)
    this.#definition = definition
    this.isRenaming = isRenaming(schema!)
    this.#schema = wireKeyed(schema!)
    this.#sample = sample
    this.#wrap = wrap
    this.#isEncoded = schema!['~sending']?.kind === 'encoded'
    this.#itemAt = isList ? [...at, '0'] : at
    this.#template = this.#sampled('template', {})
    this.#wireTemplate = this.#encode(valueAt(this.#template, path))
  }

  #sampled(seed: string, fields: Values | undefined, isFirst = true): unknown {
    const wish = fields && { value: this.#wrap(withValue(undefined, this.#itemAt, fields)), isFirst }
    return atOnce(this.#sample(seed, {}, wish))
  }

  #encode(body: unknown): unknown {
    return this.#isEncoded ? atOnce(prepare(this.#schema, body, 'reply', true)) : body
  }

  #validate(items: unknown[]) {
    const body = withValue(this.#wireTemplate, this.at, this.isList ? items : items[0])
    return { body, verdict: atOnce(this.#schema['~standard'].validate(body)) }
  }

  /** Whether what a mock returns passes the schema. */
  isValid = (reply: unknown): boolean => atOnce(passes(this.#schema, valueAt(reply, this.bodyAt)))

  takes(item: Values): boolean {
    return !this.#validate([projected(this.item, item)]).verdict.issues
  }

  /** A valid item, the same for the same seed. It has the branches of unions, and the lengths of lists, that `like` has. */
  generate(seed: string, like?: Values, isFirst?: boolean): Values {
    const body = this.#encode(
      valueAt(this.#sampled(seed, like && projected(this.item, like), isFirst), this.bodyAt),
    )
    const item = valueAt(body, this.#itemAt) ?? valueAt(this.#wireTemplate, this.#itemAt)
    return isPlain(item) ? item : {}
  }

  /** The places in an item that the schema refuses. `valid` is an item that it takes. */
  refusedIn(item: Values, valid: Values): Path[] {
    const { issues } = this.#validate([projected(this.item, item)]).verdict
    if (!issues) return []
    const paths = schemaError(issues, '').issues.map(({ path }) =>
      path.slice(this.#itemAt.length).map(String),
    )
    if (paths.every(({ length }) => length > 0)) return paths
    // A union, or a rule on the whole, names no field. Those at fault are the ones that fail alone.
    const alone = leavesOf(item).filter((path) => !this.takes(withValue(valid, path, valueAt(item, path))))
    return alone.length > 0
      ? alone
      : Object.keys(item)
          .filter((name) => item[name] !== valid[name])
          .map((name) => [name])
  }

  /** A record as this reply can show it. What it lacks is generated. What the schema refuses gets a stand-in. */
  #completed(record: Values, seed: string, onRefused: (path: Path) => void): Values {
    const generated = this.generate(seed, record)
    let item: Values = withRequired(this.item, projected(this.item, record), generated)
    // A schema may stop at its first issue.
    for (
      let round = 0, refused;
      round < 20 && (refused = this.refusedIn(item, generated)).length > 0;
      round++
    ) {
      for (const path of refused) {
        if (valueAt(record, path) !== undefined) onRefused(path)
        const hasStandIn = (length: number) => valueAt(generated, path.slice(0, length)) !== undefined
        const place = path.slice(
          0,
          Math.max(1, path.findLastIndex((_, index) => hasStandIn(index + 1)) + 1 - round),
        )
        item = withValue(item, place, valueAt(generated, place))
      }
    }
    return item
  }

  /** The same reply with several items, if it is a list of one or may be a list. */
  asList(): View | undefined {
    const at = this.at.at(-1) === '0' ? this.at.slice(0, -1) : this.at
    if (!this.body.at(at).mayBe('array')) return undefined
    return (this.#list ??= new View(this.#definition, this.#sample, at, true))
  }

  /** What a mock returns for these records. `seedOf` keeps what only this view has the same in each reply. */
  show(records: Values[], seedOf: (record: Values) => string, onRefused: (path: Path) => void): unknown {
    let { body, verdict } = this.#validate(records.map((record) => projected(this.item, record)))
    if (verdict.issues) {
      const shown = (record: Values) =>
        this.takes(record) ? projected(this.item, record) : this.#completed(record, seedOf(record), onRefused)
      ;({ body, verdict } = this.#validate(records.map(shown)))
    }
    return withValue(this.#template, this.bodyAt, this.#isEncoded && !verdict.issues ? verdict.value : body)
  }

  /** A record with the converted values of its fields. Renaming copies every object, but a link knows its own by identity. */
  #withConverted(record: Values, converted: Values): Values {
    const isTaken = ([name, value]: [string, unknown]): boolean =>
      Object.hasOwn(record, name) && !(this.isRenaming && toText([value]) === toText([record[name]]))
    return { ...record, ...Object.fromEntries(Object.entries(converted).filter(isTaken)) }
  }

  /** A record is kept as a mock would give it, since tests read and write it. One that does not fit stays as it is. */
  toWire(record: Values): Values {
    if (!this.#isEncoded) return record
    const body = valueAt(this.#template, this.bodyAt)
    const item = { ...valueAt(body, this.#itemAt), ...record }
    try {
      const wire = this.#encode(withValue(body, this.at, this.isList ? [item] : item))
      return this.#withConverted(record, valueAt(wire, this.#itemAt))
    } catch {
      return record
    }
  }

  fromWire(fields: Values): Values {
    if (!this.#isEncoded) return fields
    const { verdict } = this.#validate([
      { ...valueAt(this.#wireTemplate, this.#itemAt), ...projected(this.item, fields) },
    ])
    return verdict.issues ? fields : this.#withConverted(fields, valueAt(verdict.value, this.#itemAt))
  }
}

/** The reason, if no value can be generated for it. */
export function viewOf(definition: RequestClass, at: Path, isList: boolean): View | string {
  const sample = samplerFor(codecOf(definition.response))
  try {
    return typeof sample === 'string' ? sample : new View(definition, sample, at, isList)
  } catch (error) {
    return (error as Error).message
  }
}
