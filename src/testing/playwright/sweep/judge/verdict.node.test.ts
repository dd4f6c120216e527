// The judge on observations alone. e2e/sweep has the same in browsers.
import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { decisionsOn } from './missing.ts'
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

function evidenceOf(run, { healthy = FRUIT, clean = healthy, later = healthy, waiting = [], ...given } = {}) {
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
  return {
    run: observed({ atCall: waiting, ...run }),
    usual,
    fault: 'gateway',
    isWrite: false,
    faultTexts: ['502'],
    empty: empty && observed({ last: empty }),
    ...rest,
  }
}

function verdictOf(run, circumstances) {
  const { verdict, findings } = judge(evidenceOf(run, circumstances))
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

const empty = { fault: 'empty' }
const saysWhenEmpty = (text) => [{ last: [text] }, { empty: [text] }]
const inPlaceOf = (healthy, text, more) => [{ last: [`b: ${text}`] }, { healthy: [`b: ${healthy}`], ...more }]
const ticks = (first, second) => ({ waiting: [first], healthy: [...FRUIT, first], later: [...FRUIT, second] })
const slides = ticks('!p: Frisches Obst', '!p: Jeden Tag geliefert')

test.each([
  ['silent', 'the words of an empty page', ...saysWhenEmpty('p: Sorry, we could not find any fruit')],
  [
    'silent',
    'the same in what says matches',
    { last: ['p: Fehler'] },
    { empty: ['p: Fehler'], says: /Fehler/ },
  ],
  ['silent', '"not found" for an outage', { last: ['!p: Customer not found'] }],
  ['silent', '"No data available" for an outage', { last: ['p: No data available'] }],
  ['told', '"not found" for a 404', { last: ['p: Customer not found'] }, { fault: 404 }],
  ['told', '"Server not found"', { last: ['p: Server not found'] }],
  ['told', 'no data, and why', { last: ['p: No results. Try again later.'] }],
  ['told', 'a Spanish "no"', { last: ['!p: No se pudo cargar'] }],
  [
    'told',
    'the status beside the words of an empty page',
    { last: ['p: Error 502'] },
    { empty: ['p: Error 0'] },
  ],
  [
    'told',
    '"Offline" that an empty reply ends',
    { last: ['p: Offline'] },
    { waiting: ['p: Offline'], empty: [] },
  ],
  ['silent', 'the status inside a number', { last: ['b: 1502'] }, { healthy: [...FRUIT, 'b: 2'] }],
  [
    'silent',
    'one more line of a log',
    { last: ['p: disk c failed'] },
    { healthy: [...FRUIT, 'p: disk a failed'], clean: [...FRUIT, 'p: disk b failed'] },
  ],
  ...[
    'The server is not reachable',
    'The service isn’t responding',
    'Our API is down',
    'Check your connection',
    'Issue loading notes',
  ].map((text) => ['told', text, { last: [`p: ${text}`] }]),

  ...[
    'PROFILE.TABS.ERROR',
    'errors:load_failed',
    'profile.title',
    'LOAD_ERROR',
    '{{ user.name }}',
    'by null',
    'Infinity%',
  ].map((text) => ['junk', text, ...inPlaceOf('Mistakes', text)]),
  [
    'junk',
    'a key from before the reply',
    ...inPlaceOf('Mistakes', 'TABS.ERROR', { waiting: ['b: TABS.ERROR'] }),
  ],
  ['unclear', 'a key in a place of its own', { last: ['!p: errors.network'] }],
  ['unclear', 'a host for a name', ...inPlaceOf('Orchard', 'example.com')],
  ['unharmed', 'a login for a full name', ...inPlaceOf('Ada Lovelace', 'ada.lovelace', { fault: 'sparse' })],
  ['junk', 'undefined/5 beside a message', { last: [...told, 'b: undefined/5'] }, { healthy: ['b: 4/5'] }],
  [
    'junk',
    'undefined from before the reply',
    { last: [...told, 'b: Hi undefined'] },
    { healthy: ['b: Hi Ada'], waiting: ['b: Hi undefined'] },
  ],
  [
    'told',
    'undefined on the healthy page too',
    { last: [...told, 'b: undefined/3'] },
    { healthy: ['b: undefined/5'] },
  ],

  [
    'unharmed',
    'an invitation that trails off',
    { last: ['p: Start saving…'] },
    { ...empty, waiting: ['p: Start saving…'] },
  ],
  ['stuck', 'a wait that no healthy run showed', { last: ['!p: Loading all of your fruit…'] }],
  ['told', 'no data, as a failure', { last: ['p: No data could be loaded'] }],
  ['unharmed', 'a slogan', { last: ['p: Sending fruit is easy'] }, empty],
  [
    'stuck',
    'a wait in German under empty',
    { last: ['p: Wird geladen…'] },
    { ...empty, waiting: ['p: Wird geladen…'] },
  ],
  ['told', 'an alert that starts as a wait does', { last: ['!p: Loading interrupted'] }],
  [
    'stuck',
    'a bar beside a message, for two gauges',
    { last: told, more: { busy: 1 } },
    { control: { more: { busy: 2, gauges: 2 } } },
  ],

  [
    'told',
    'German in a live region that ticks',
    { last: ['!p: Das ging schief'] },
    ticks('!p: Stand: vor 1 s', '!p: Stand: vor 9 s'),
  ],
  [
    'unclear',
    'the same in a plain line',
    { last: ['p: Das ging schief'] },
    ticks('p: Stand: vor 1 s', 'p: Stand: vor 9 s'),
  ],
  [
    'silent',
    'one more tick',
    { last: ['!p: Stand: vor 2 min'] },
    ticks('!p: Stand: vor 1 s', '!p: Stand: vor 9 s'),
  ],
  ['unclear', 'a stranger among slides', { last: ['!p: Das ging schief'] }, slides],
  ['silent', 'random slides', { shown: ['!p: Eins rot', '!p: Zwei gelb'], last: ['!p: Drei blau'] }, slides],
])('%s: %s', (expected, _, run, circumstances) => {
  expect(verdictOf(run, circumstances)).toBe(expected)
})

test.each([
  ['It still shows "Plum", "Delete", which', ['li: Plum', 'li>b: Delete'], []],
  ['It still shows "Row 2", which', ['p: Row 1', 'p: Row 2'], ['p: Row 1']],
  ['It lacks "Apple", "Pear"', ['li: Plum'], FRUIT],
])('an old row that stays is no wait: %s', (reason, waiting, healthy) => {
  expect(judge(evidenceOf({ last: waiting }, { waiting, healthy })).findings).toEqual([
    { kind: 'silent', detail: expect.stringContaining(reason) },
  ])
})

const uncaught = (name, message, more) => ({ how: 'uncaught', name, message, ...more })
const BUG = uncaught('TypeError', 'x is not a function')
const LOGGED = { how: 'caught and logged', message: 'TypeError: x is not a function' }
const FAILURE = uncaught('TypeError', 'Failed to fetch')

test.each([
  ['the failed fetch', { last: told, errors: [FAILURE] }],
  [
    'the parser’s error',
    { last: told, errors: [uncaught('SyntaxError', `Unexpected token '<', "<!doctype "...`)] },
  ],
  ['an app’s own rejection', { last: told, errors: [uncaught('Error', 'Nein')] }],
  ['a thrown failure', { last: told, errors: [uncaught('AjaxError', 'ajax error', { isThrown: true })] }],
  ['a logged error on a whole page', { last: FRUIT, errors: [LOGGED] }],
])('%s is a remark, and a crash only if strict', (_, run) => {
  expect(judge(evidenceOf(run))).toMatchObject({ findings: [], remarks: [expect.any(String)] })
  expect(judge(evidenceOf(run, { isStrict: true }))).toMatchObject({
    findings: [{ kind: 'crash' }],
    remarks: [],
  })
})

test.each([
  ['the failure, untold', { errors: [FAILURE] }, ['Failed to fetch']],
  [
    'an object, by its class and its message',
    { errors: [uncaught('', 'Object'), uncaught('', 'Gone', { isThrown: false })] },
    ['Gone'],
  ],
  [
    'other JSON than the reply',
    { last: told, errors: [uncaught('SyntaxError', 'Unexpected end of JSON input')] },
    ['Unexpected end of JSON input'],
  ],
  ['a script of another origin', { errors: [uncaught('', 'Script error.'), BUG] }, [BUG.message]],
  ['a bug beside the failure', { last: told, errors: [FAILURE, BUG] }, [BUG.message]],
  [
    'an error thrown beside a message',
    { last: told, errors: [uncaught('Error', 'No slot', { isThrown: true })] },
    ['No slot'],
  ],
  ['two errors, one of them twice', { errors: [LOGGED, FAILURE, BUG] }, [BUG.message, 'Failed to fetch']],
  ['an error from before the fault, and again', { last: told, errors: [BUG, BUG], errorsBefore: 1 }, []],
])('the crashes of %s', (_, run, errors) => {
  expect(judge(evidenceOf(run)).findings.map(({ error }) => error)).toEqual(errors)
})

const live = { waiting: ['b: –'], healthy: ['b: 12%'], clean: ['b: 31%'], later: ['b: 17%'] }

test.each([
  ['partOfWhatVaries', false, 'Ctrl', {}, { healthy: ['p: Hold', 'p>kbd: Ctrl'], later: ['p: Drag'] }],
  ['liveFigureThatNeverCame', true, '12%', { last: ['b: –'] }, live],
  ['liveFigureThatNeverCame', true, '12%', { last: ['b: 0.0%'] }, live],
  ['whatVaries', false, '12%', { last: ['b: 44%'] }, live],
  ['whatVaries', true, '12%', {}, live],
  ['whatVaries', false, '12%', {}, { ...live, later: [] }],
  [
    'notFromTheReply',
    false,
    'Peel',
    { atCall: ['p: Wash'], last: ['p: Wash'] },
    { waiting: ['p: Peel'], healthy: ['p: Peel'] },
  ],
  ['goneWithItsPlace', true, 'Apple', {}, {}],
  [
    'typedAndNotAdded',
    true,
    'Kiwi',
    { atCall: ['li: Kiwi'], last: ['li: Kiwi'] },
    { healthy: ['li: Kiwi'], typed: ['Kiwi'] },
  ],
  ['fewerOfItsKind', true, 'Pear', { last: ['li: Apple'] }, {}],
  ['numberThatNeverCame', true, '$4.50', { last: ['b: $0.00'] }, { healthy: ['b: $4.50'] }],
])('the step %s says missing: %s, of %s', (step, isMissing, text, run, circumstances) => {
  const decision = decisionsOn(evidenceOf(run, circumstances)).find(({ piece: one }) => one.text === text)
  expect(decision).toMatchObject({ step, isMissing })
})

const recorded = JSON.parse(gunzipSync(readFileSync('e2e/difference/sweep/observations.json.gz')).toString())

test.each([
  ['swallows a read, beside a clock and a random id', ['goneWithItsPlace: Apple', 'goneWithItsPlace: Pear']],
  ['leaves a count at zero', ['numberThatNeverCame: 2']],
  ['never shows what it loads', []],
])('what the recorded page that %s lacks', (name, expected) => {
  const { healthy, typed, ...stored } = recorded.find(({ title }) => title.startsWith(`a page that ${name}:`))
  const missing = decisionsOn({ ...stored, usual: usualOf(healthy, typed) }).filter(
    ({ isMissing }) => isMissing,
  )
  expect(missing.map(({ step, piece: { text } }) => `${step}: ${text}`)).toEqual(expected)
})
