// What a run of the flow saw, as plain data. `observe/` writes it, and `judge/` reads it.

/** One thing on the page. */
export interface Piece {
  /** A `value` is what a field holds, and `path` is the page's address. */
  kind: 'text' | 'value' | 'picture' | 'spinner' | 'path'
  /** For what has no text, a description in brackets. */
  text: string
  /** The elements that lead to it. The rows of a list have one place. */
  place: string
  /** It is an alert, in a live region, the mark of an invalid field, or matches the option `says`. */
  isAlert?: boolean
  /** Of a spinner: it neither turns nor is named like one, so it may be an ornament. */
  onlyMoves?: boolean
  /** Left, top, width and height, as fractions of the window. */
  box?: [number, number, number, number]
}

/** The page, its frames and its popups, at one moment. */
export interface Look {
  /** What a person could read. */
  pieces: Piece[]
  /** What lies under something else. */
  covered: Piece[]
  /** How many things say that they are busy. */
  busy: number
  /** How many of those are bars with a value, which may show data and no wait. */
  gauges?: number | undefined
  /** The main containers that have any content. `body` is the page as a whole. */
  filled: string[]
}

export interface PageError {
  how: 'uncaught' | 'caught and logged'
  message: string
  /** Such as `TypeError`. */
  name?: string | undefined
  /** It is known to have been thrown, and so is no rejection. */
  isThrown?: boolean | undefined
  stack?: string | undefined
}

/** The calls of one method and path, each after the last had been answered. */
export interface Series {
  endpoint: string
  /** By the page's clock, in milliseconds. */
  times: number[]
}

export interface Observed {
  /** What could be read for long enough, from the target's first call on. */
  shown: Piece[]
  /** All else that was on the page: before that call, too briefly, or under something. */
  earlier: Piece[]
  brief: Piece[]
  covered: Piece[]
  typed: string[]
  /** How many actions the flow had begun at the target's first call. */
  actions: number
  /** The page at that call. */
  atCall?: Look | undefined
  /** The settled page. One that never rests has several. */
  looks: Look[]
  errors: PageError[]
  /** How many of those had been reported at the target's first call. */
  errorsBefore?: number | undefined
  series: Series[]
  keepsReloading: boolean
  /** It did not settle, or no longer answered, within the limit. */
  hasHung: boolean
  checkError?: string | undefined
}

/** What the page does with no fault. */
export interface Healthy {
  /** The whole flow. */
  clean: Observed
  /** The clean run's page before the action that calls the target, and before the next. */
  beforeAction?: Look | undefined
  afterAction?: Look | undefined
  /** A run that stops where the target's cases do. */
  control: Observed
  /** The control's page while the target's reply was held back. */
  waiting?: Look | undefined
  /** The control's page, as more time passed. */
  later: Look[]
}
