// What recognition gives: for each class its role, its resource, where its item is, and which rule said so. A
// declaration writes the same fields as a rule. The store and the roles read these, and never guess from a name.
import type { RequestClass } from '../../../../../core/request/contract.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import type { Path } from '../../overlay.ts'
import type { View } from '../reply/view.ts'
import type { ClassRole, LinkRule, OnDelete } from '../types.ts'

/** What `configure` has said of one class. */
export interface Declared {
  role?: ClassRole | false
  of?: RequestClass
  at?: string
  sent?: Function
  where?: Record<string, Function>
  ignore?: readonly string[]
  change?: Function
  /** For the class's resource. */
  links?: Record<string, LinkRule>
}

export type Declarations = ReadonlyMap<RequestClass, Declared>

export interface Route {
  definition: RequestClass
  role: ClassRole
  /** The placeholders of the collection's path, and then that of the item. */
  parents: string[]
  own: string | undefined
  /** Where its reply has the item or the list, if that was declared. */
  at?: Path | undefined
}

/** The classes that share a path such as `/posts`, with or without an id after it. */
export interface Collection {
  /** Equal for the paths of one collection, whatever their placeholders are called. */
  key: string
  path: string
  routes: Route[]
  /** The classes that change what is at its path, such as `PUT /settings`, and so have no role on a collection. */
  others: Route[]
}

export interface Member extends Route {
  /** Where its reply shows the item, or the list. */
  view?: View | undefined
  /** Where the reply of a class that attaches or detaches shows the parent instead. */
  parentView?: View | undefined
  /** Where its body has the item's fields, and which it may have. */
  input?: { at: Path; shape: Shape } | undefined
  /** Where the reply of a create has the new id, if it shows no item. */
  idAt?: Path | undefined
  /** Where a call names its items, if its path does not. */
  idsIn?: { place: 'query' | 'body'; at: Path } | undefined
  /** The field that `own` stands for, if that is not the id. */
  by?: Path | undefined
  /** The collection through which it reaches its item, if not its own: `/posts`, for `/posts/{id}/star`. */
  via?: Collection | undefined
  /** The name of the item's file that it stores or gives. Unless it `isExact`, any other file of the item will do. */
  file?: { slot: string; isExact: boolean } | undefined
}

export interface Resource {
  collection: Collection
  members: Member[]
  /** The view that shows the most of an item. */
  fullest: View
  /** Where an item has its id. Empty where the path has one record, as `/settings` does. */
  id: Path
}

/** What a rule has made of a collection. Its resource may be another collection's. */
export interface Reading {
  resource?: Resource | undefined
  members: Member[]
  /** Why a class has no state. */
  reasons: Map<RequestClass, string>
  /** Its item is the user who is signed in. */
  isCaller?: boolean | undefined
}

/** A class that has state. */
export interface Described extends Member {
  collection: Collection
  resource: Resource
  isCaller?: boolean | undefined
  /** The name of the rule that decided, or `declared`. */
  rule: string
}

/** Fields of an item that point at other items: `authorId`, `author`, `tagIds`. */
export interface Link {
  /** Such as `author`, in the singular. */
  noun: string
  /** Absent where no resource has such items. The link's two fields then only agree with each other. */
  target: Resource | undefined
  /** The target's field that the link holds. */
  key: Path
  isList: boolean
  idField?: { name: string; shape: Shape } | undefined
  objectField?: { name: string; shape: Shape } | undefined
  /** What it can be left as when its item goes. Absent if a field must have a value. */
  cleared?: 'empty' | 'null' | 'absent' | undefined
  onDelete?: OnDelete | undefined
  /** Its object is filled in once, and then neither follows its item nor is cleared. */
  isCopy?: boolean | undefined
  /** A new item points at whoever has created it. */
  isMaker?: boolean | undefined
  isDeclared?: boolean | undefined
}

/** What the replies of a resource say about its items. */
export interface Fields {
  /** The views whose fields each record has from the start. */
  fullViews: View[]
  views: View[]
  /** Each field that some reply shows. */
  names: string[]
  shapes: Map<string, Shape>
  /** Whether some reply takes fields that it does not list. */
  isLoose: boolean
  /** An id that is a name may be changed. */
  idIsName: boolean
  /** Whether its items are people, who may send a password though there is no session. */
  isPeople: boolean
  /** The fields that hold a placeholder of its own path, each with that placeholder's index. */
  ofParents: Map<string, number>
  readonly links: Link[]
  /** Whether a field is a user's password, which is kept beside the record. */
  isPassword(name: string): boolean
  /** Whether a field may hold a password, and no reply lists it. It is not stored. */
  isSecret(name: string): boolean
}

/** A nested path to records that are kept elsewhere: `/posts/{id}/comments`, beside `/comments/{id}`. */
export interface Nesting {
  collection: Collection
  resource: Resource
  /** The resource that its last placeholder names. */
  parent: Resource | undefined
  /** Whether any route shows which parents there are. */
  hasParents: boolean
  /** What says which records a parent has: their link to it, their fields, or its list of them. Else a note does. */
  link: Link | undefined
  fields: Map<string, number>
  parentLink: Link | undefined
  /** Whether a record belongs to its parent alone, and so goes with it. Any other is only detached. */
  isOwned: boolean
  hasList: boolean
}
