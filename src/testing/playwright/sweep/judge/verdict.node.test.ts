// The judge on observations alone. e2e/sweep has the same in browsers.
import { expect, test } from 'vitest'
import { usualOf } from './usual.ts'
import { judge } from './verdict.ts'

/** A piece is written `place: text`, with a `!` before it for an alert. */
function piece(written) {
  const [, alert, place, text] = /^(!?)([\w>]+): (.*)/.exec(written)
  return { kind: { path: 'path', spinner: 'spinner' }[place] ?? 'text', place, text, isAlert: !!alert }
}

const FRAME = ['h1: Fruit', 'path: /']
const look = (written, more = {}) => ({
  pieces: [...(written.some((one) => one.startsWith('path')) ? FRAME.slice(0, 1) : FRAME), ...written].map(
    piece,
  ),
  covered: [],
  busy: 0,
  filled: ['body'],
  ...more,
})

function observed({ last = [], atCall = [], shown = [], more, ...rest }) {
  const lists = { earlier: look(atCall).pieces, brief: [], covered: [], typed: [], errors: [], series: [] }
  const flags = { actions: 1, keepsReloading: false, hasHung: false }
  return {
    ...lists,
    ...flags,
    shown: shown.map(piece),
    atCall: look(atCall),
    looks: [look(last, more)],
    ...rest,
  }
}

const FRUIT = ['li: Apple', 'li: Pear']

function verdictOf(run, { healthy = FRUIT, clean = healthy, later = healthy, waiting = [], ...given } = {}) {
  const { control, empty, typed = [], ...rest } = given
  const usual = usualOf(
    {
      clean: observed({ last: clean }),
      afterAction: look(clean),
      control: observed({ last: healthy, atCall: waiting, ...control }),
      waiting: look(waiting),
      later: [look(later)],
    },
    typed,
  )
  const { verdict, findings } = judge({
    run: observed({ atCall: waiting, ...run }),
    usual,
    fault: 'gateway',
    isWrite: false,
    faultTexts: ['502'],
    empty: empty && observed({ last: empty }),
    ...rest,
  })
  return findings.map(({ kind }) => kind).join(' ') || verdict
}

const calls = (count, gap) => [{ endpoint: 'GET /', times: Array.from({ length: count }, (_, n) => n * gap) }]
const write = { isWrite: true }
const told = ['p: Could not load']

test.each([
  ['told', 'the usual words', { last: told }],
  ['told', 'a toast that has gone', { shown: told }],
  ['told', 'an alert in any language', { last: ['!p: Das ging schief'] }],
  ['told', 'the fault’s own text', { last: ['p: 502'] }, { healthy: [...FRUIT, 'b: 2'] }],
  ['told', 'what says matches', { last: ['p: Das ging schief'] }, { says: /schief/ }],
  ['told', 'a move under 401', { last: ['path: /login'] }, { fault: 401 }],
  ['told', '"Offline" from before the reply', { last: ['p: Offline'] }, { waiting: ['p: Offline'] }],
  ['unclear', 'a move under 502', { last: ['path: /login'] }],
  [
    'unclear',
    'another language, beside a skeleton',
    { last: ['p: Fehler', 'spinner: a'] },
    { waiting: ['spinner: a'] },
  ],
  ['unclear', '"No errors"', { last: ['p: No errors so far'] }],
  ['unclear', 'a run that stopped elsewhere', { actions: 2 }],
  ['unharmed', 'all the content', { last: FRUIT }],
  ['unharmed', 'an empty state', { last: ['p: No fruit'] }, { fault: 'empty', waiting: ['p: No fruit'] }],
  ['unharmed', 'another random word', { last: ['p: oak'] }, { healthy: ['p: elm'], clean: ['p: ash'] }],
  [
    'unharmed',
    'another time',
    { last: ['p: an hour ago'] },
    { healthy: ['p: just now'], later: ['p: a minute ago'] },
  ],
  [
    'unharmed',
    'another tip of the day',
    { atCall: ['p: Wash'], last: ['p: Wash'] },
    { waiting: ['p: Peel'], healthy: ['p: Peel'] },
  ],
  [
    'unharmed',
    'another tip, with other parts',
    { last: ['p: Press', 'p>b: Tab'] },
    { healthy: ['p: Hold', 'p>kbd: Ctrl'], later: ['p: Drag'] },
  ],
  ['silent', 'missing content', {}],
  ['silent', 'a missing random word', {}, { healthy: ['p: elm'], clean: ['p: ash'] }],
  [
    'silent',
    'a missing number beside a clock',
    { last: ['i: 10:07'] },
    { healthy: ['b: 64%', 'i: 10:05'], later: ['b: 64%', 'i: 10:06'] },
  ],
  [
    'silent',
    'a missing row beside one that ticks',
    { last: ['td: 1m'] },
    { healthy: ['td: 1m', 'td: Linux'], later: ['td: 2m', 'td: Linux'] },
  ],
  ['silent', 'fewer rows', { last: ['li: Row 1'] }, { healthy: ['li: Row 1', 'li: Row 2'] }],
  [
    'silent',
    'the rows of the page before',
    { last: ['li: Row 1'] },
    { waiting: ['li: Row 1'], healthy: ['li: Row 2'] },
  ],
  ['silent', 'what it says for no data', { last: ['!p: No fruit'] }, { empty: ['!p: No fruit'] }],
  [
    'silent',
    'the same, from before the reply',
    { last: ['p: No fruit'] },
    { empty: ['p: No fruit'], waiting: ['p: No fruit'] },
  ],
  ['silent', 'a write with nothing new', { last: FRUIT }, write],
  ['silent', 'a write with what was typed', { last: ['b: Kiwi (1+1)'] }, { ...write, typed: ['Kiwi (1+1)'] }],
  ['silent', 'a message that was too brief', { brief: told.map(piece) }, write],
  ['stuck', 'a text of the wait', { last: ['p: Moment'] }, { waiting: ['p: Moment'] }],
  ['stuck', 'a later step of the wait', { last: ['!p: Loading plugins'] }],
  ['stuck', 'a skeleton under empty', { last: ['spinner: a'] }, { fault: 'empty' }],
  ['stuck', 'aria-busy beside a message', { last: told, more: { busy: 1 } }],
  ['stuck', 'no end', { hasHung: true, looks: [] }],
  ['blank', 'no content', { more: { filled: [] } }],
  ['blank', 'an empty inner main', {}, { control: { more: { filled: ['body', 'body main main'] } } }],
  [
    'crash',
    'a logged error',
    { last: told, errors: [{ how: 'caught and logged', message: 'x is not a function' }] },
  ],
  ['junk', 'raw JSON', { last: ['p: Error: {"code":1}'] }],
  ['junk', 'markup', { shown: ['p: <html><body>Down'] }],
  ['junk', 'undefined', { last: ['li: Apple by undefined'] }, { fault: 'sparse' }],
  [
    'unharmed',
    'other JSON in a viewer',
    { last: ['pre: {"a":[]}'] },
    { fault: 'empty', healthy: ['pre: {"a":["b"]}'] },
  ],
  ['silent storm', 'two calls a second', { series: calls(25, 500) }],
  ['told', 'a call a second', { last: told, series: calls(25, 1000) }],
  [
    'told',
    'its usual quick poll',
    { last: told, series: calls(25, 400) },
    { control: { series: calls(25, 500) } },
  ],
  ['storm', 'reloads', { keepsReloading: true }],
])('%s: %s', (expected, _, run, circumstances) => {
  expect(verdictOf(run, circumstances)).toBe(expected)
})
