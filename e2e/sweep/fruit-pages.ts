// Small pages that each meet a failure in one way. Each is the body of a page, with these functions at hand.
const PRELUDE = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script>
const $ = (selector) => document.querySelector(selector)
const ok = (reply) => (reply.ok ? reply.json() : reply.text().then((text) => Promise.reject(new Error(text))))
const load = () => fetch('/api/fruit').then(ok)
const save = () => fetch('/api/fruit', { method: 'POST', body: JSON.stringify({ name: $('input').value }) }).then(ok)
const list = (fruit) => ($('ul').innerHTML = fruit.map(({ name }) => '<li>' + name).join(''))
const say = (text, style = '') => document.body.appendChild(Object.assign(document.createElement('p'), { textContent: text, style }))
const told = () => say('Could not load the fruit.')
</script>`

const reading = (script: string, html = '<ul></ul>'): string =>
  `<h1>Fruit</h1>${html}<script>${script}</script>`
const failingWith = (handler: string, html?: string): string => reading(`load().then(list, ${handler})`, html)
const writing = (handler: string, html = '', before = ''): string =>
  reading(
    `$('button').onclick = () => { ${before}; save().then(({ name }) => say('Saved ' + name), ${handler}) }`,
    `${html}<div style="position:relative;z-index:3"><input aria-label="Name"><button>Add</button></div>`,
  )

const DRAWER = '<aside style="position:fixed;inset:0;z-index:2;background:#fff"></aside>'
const NOISE = `<footer><span></span> <span></span></footer><script>
const [visit, clock] = document.querySelectorAll('span')
setTimeout(() => (visit.textContent = 'Visit ' + crypto.randomUUID().replace(/[^a-z]/g, '')), 1500)
setInterval(() => (clock.textContent = new Date().toLocaleTimeString()), 1000)</script>`

const whenEmpty = (show: string, html = '<ul></ul>'): string =>
  reading(`load().then((fruit) => (fruit.length ? list(fruit) : ${show}))`, html)
const FLOATS =
  '<style>@keyframes a{to{transform:translateY(8px)}} .art{display:block;width:90px;height:90px;background:#ccc;animation:a 2s infinite}</style>'
const OWN_GLOBALS = `<script>
const broken = () => { throw new Error('This is the page’s own') }
Array.from = Object.keys = Object.entries = Object.values = JSON.stringify = broken
Array.prototype.flatMap = Array.prototype.some = Array.prototype.toJSON = String.prototype.trim = broken
Element.prototype.matches = Promise.prototype.finally = broken
function WeakMap() {}
class Node {}
class URL {}
class Request {}
var self = 1, parent = 1, innerWidth = 0, getComputedStyle = broken, reportError = broken, MessageChannel = broken
</script>`

/** By name: the verdict or the kinds of finding that are right, the page, and the fault if it is not `gateway`. */
type Pages = Record<string, [expected: string, body: string, fault?: string | number]>

/** What the sweep sees of these depends on the browser: its errors, frames, dialogs and layout. */
export const BROWSER_PAGES: Pages = {
  'swallows a read': ['silent', failingWith('() => {}')],
  'swallows a read, beside a clock and a random id': ['silent', failingWith('() => {}') + NOISE],
  'says it in a list that scrolls': [
    'told',
    failingWith(
      `() => $('div').append(say('Could not load', 'margin-top:900px'))`,
      '<ul></ul><div style="height:90px;overflow:auto"></div>',
    ),
  ],
  'says it in a frame': [
    'told',
    failingWith(`() => ($('iframe').srcdoc = 'Could not load')`, '<ul></ul><iframe></iframe>'),
  ],
  'says it in a closed shadow root': [
    'told',
    failingWith(`() => (say('').attachShadow({ mode: 'closed' }).innerHTML = '<b>Could not load</b>')`),
  ],
  'says it in a toast that slides in and fades': [
    'told',
    failingWith(
      `() => say('Could not load', 'position:fixed;top:20px;left:-400px;pointer-events:none;animation:a 3s')`,
      '<style>@keyframes a{20%,80%{left:20px;opacity:1}to{left:20px;opacity:0}}</style><ul></ul><aside style="position:fixed;inset:0 0 auto;height:90px;background:#eee"></aside>',
    ),
  ],
  'has a boundary that logs a TypeError': [
    'crash',
    reading(
      `load().catch(() => ({})).then((fruit) => list(fruit.filter(Boolean))).catch((error) => (console.error(error), told()))`,
    ),
  ],
  'has a reply that it cannot parse, and no catch': ['crash', reading('load()'), 'garbled'],
  'has a script of another origin with no catch': [
    'crash',
    reading(
      `document.head.append(Object.assign(document.createElement('script'), { src: '//localhost:' + location.port + '/script' }))`,
    ),
  ],
  'reloads on every 401, and is slow to start': [
    'storm',
    reading('setTimeout(() => load().then(list, () => location.reload()), 1500)'),
    401,
  ],
  'has a toast, and leaves the rejection unhandled': [
    'told',
    failingWith('(error) => { told(); throw error }'),
    'network',
  ],
  'has a set of globals of its own, and tells': ['told', failingWith('told', `<ul></ul>${OWN_GLOBALS}`)],
  'writes, and hides the error under a drawer': ['silent', writing(`() => say('Could not save')`, DRAWER)],
  'writes, and shows the error over a drawer': [
    'told',
    writing(`() => say('Could not save', 'position:relative;z-index:3')`, DRAWER),
  ],
  'writes, shows the new name early, and swallows the error': [
    'silent',
    writing('() => {}', '', `say($('input').value)`),
  ],
  'writes, and flashes the error': [
    'silent',
    writing(`() => setTimeout((line) => line.remove(), 20, say('Could not save'))`),
  ],
  'writes, and marks the field': ['told', writing(`() => ($('input').ariaInvalid = 'true')`)],
  'writes, and calls alert()': ['told', writing(`() => alert('Nein')`)],
  'writes, and opens a popup': ['told', writing(`() => open('/help')`)],
}

export const PAGES: Pages = {
  ...BROWSER_PAGES,
  'passes a failure off as no data': [
    'silent',
    reading(`load().catch(() => []).then((fruit) => (fruit.length ? list(fruit) : say('No fruit')))`),
  ],
  'leaves a count at zero': [
    'silent',
    reading(`load().then(({ length }) => ($('b').textContent = length), () => {})`, '<b>0</b>'),
  ],
  'tells only a screen reader': [
    'silent',
    failingWith(`() => say('Could not load', 'position:absolute;width:1px;height:1px;overflow:hidden')`),
  ],
  'never shows what it loads': ['unharmed', reading('load().catch(() => {})') + NOISE],
  'loads for ever': ['stuck', failingWith('() => {}', '<ul>Loading fruit…</ul>')],
  'loads for ever in German': ['stuck', failingWith('() => {}', '<ul>Einen Augenblick</ul>')],
  'keeps its skeleton': [
    'stuck',
    failingWith(
      '() => {}',
      '<style>@keyframes a{to{opacity:.4}}</style><ul><li style="height:20px;background:#ccc;animation:a 1s infinite"></ul>',
    ),
  ],
  'keeps its skeleton, and says why': [
    'told',
    failingWith('told', '<ul><li class="skeleton" style="height:20px"></ul>'),
  ],
  'says it in German': ['unclear', failingWith(`() => say('Das hat nicht geklappt')`, '<ul>Lädt…</ul>')],
  'says it in German, in an alert': [
    'told',
    failingWith(`() => (say('Das hat nicht geklappt').role = 'alert')`),
  ],
  'says it below the fold, beyond a fixed footer': [
    'told',
    failingWith(
      `() => say('Could not load', 'margin:2000px 0 200px')`,
      '<ul></ul><nav style="position:fixed;inset:auto 0 0;height:80px;background:#eee"></nav>',
    ),
  ],
  'says it and reloads once, at once': [
    'silent',
    failingWith('() => sessionStorage.again || ((sessionStorage.again = 1), told(), location.reload())'),
  ],
  'shows the error as JSON, under a toast': [
    'junk',
    failingWith(`({ name }) => ((document.body.textContent = JSON.stringify({ name })), told())`),
  ],
  'shows the gateway’s markup': ['junk', failingWith('({ message }) => say(message)')],
  'shows the parser’s message': ['told', failingWith(`({ message }) => say('Sorry: ' + message)`), 'garbled'],
  'logs a failed fetch': ['told', failingWith('(error) => (console.error(error), told())'), 'network'],
  'says Offline, and tries every 30 s': [
    'told',
    reading(
      `const go = () => load().then(list, () => ($('ul').textContent = 'Offline', setTimeout(go, 30000))); go()`,
    ) + NOISE,
  ],
  'tries twice a second, and says nothing': [
    'silent storm',
    reading('const go = () => load().then(list, () => setTimeout(go, 500)); go()'),
  ],
  'tries at once, and loads for ever': [
    'stuck storm',
    reading('const go = () => load().then(list, go); go()', '<ul>Loading…</ul>'),
  ],
  'goes to sign in on a 401': [
    'told',
    failingWith(`() => (history.pushState(0, '', '/anmelden'), $('h1').remove(), say('Anmelden'))`),
    401,
  ],
  'empties the inner of two mains': [
    'blank',
    `<main><h1>Fruit</h1><main><ul>Wait</ul></main></main><script>load().then(list, () => $('ul').remove())</script>`,
  ],
  'says "not found" for no data and for a failure': [
    'silent',
    reading(
      `load().catch(() => []).then((fruit) => (fruit.length ? list(fruit) : say('Sorry, fruit not found')))`,
    ),
  ],
  'shows the keys of its translations': [
    'junk',
    reading(`load().then(() => ($('b').textContent = 'Mistakes'), () => {})`, '<b>FRUIT.TABS.ERROR</b>'),
  ],
  'logs a TypeError, and lacks nothing': [
    'unharmed',
    reading(`load().catch(() => null).then((fruit) => fruit.length).catch(console.error)`),
  ],
  'has a toast, and then throws an error of its own': [
    'crash',
    failingWith(`() => (told(), setTimeout(() => { throw new Error('No such slot') }))`),
  ],
  'rejects with a plain object': ['crash', failingWith(`() => Promise.reject({ message: 'No fruit' })`)],
  'invites to start saving': ['unharmed', whenEmpty(`say('Start saving…')`), 'empty'],
  'has a drawing that floats until there is data': [
    'unharmed',
    whenEmpty('0', `${FLOATS}<ul><svg class="art"></svg></ul>`),
    'empty',
  ],
  'has a shape that floats when there is no data': [
    'unharmed',
    whenEmpty(`(say('').className = 'art')`, `${FLOATS}<ul></ul>`),
    'empty',
  ],
  'turns a wheel when there is no data': [
    'stuck',
    whenEmpty(
      `say('', 'width:20px;height:20px;animation:a 1s infinite')`,
      '<style>@keyframes a{to{transform:rotate(360deg)}}</style><ul></ul>',
    ),
    'empty',
  ],
  'ticks in a live region, and then says it there in German': [
    'told',
    reading(
      `let age = 0; const tick = setInterval(() => ($('p').textContent = 'Stand: vor ' + ++age + ' s'), 1000)
    load().then(list, () => (clearInterval(tick), ($('p').textContent = 'Das hat nicht geklappt')))`,
      '<p role="status">Stand: vor 0 s</p><ul></ul>',
    ),
  ],
  'keeps a bare progress bar in a frame, and says why': [
    'stuck',
    reading(
      `load().then((fruit) => (list(fruit), $('iframe').remove()), told)`,
      '<ul></ul><iframe srcdoc="<progress></progress>"></iframe>',
    ),
  ],
  'has a frame that never loads': [
    'told',
    failingWith('told', '<ul></ul><iframe loading="lazy" src="/help" style="margin-top:20000px"></iframe>'),
  ],
  'has a set of globals of its own, and swallows a read': [
    'silent',
    failingWith('() => {}', `<ul></ul>${OWN_GLOBALS}`),
  ],
  'has a set of globals of its own, and throws from a timer': [
    'crash',
    failingWith('() => setTimeout(() => null.name, 500)', `<ul></ul>${OWN_GLOBALS}`),
  ],
}

const LONG_POLL = reading(
  `const go = (since) => fetch('/api/fruit?since=' + since).then(ok).then((fruit) => (list(fruit), go(fruit.length)), told); go(0)`,
)

export function pageAt(path: string): string {
  const name = decodeURIComponent(path.slice(1))
  if (name === 'script') return `load().catch(() => { throw new Error('No fruit') })`
  return PRELUDE + (PAGES[name]?.[1] ?? (name === 'long poll' ? LONG_POLL : '<p>Saving failed.</p>'))
}
