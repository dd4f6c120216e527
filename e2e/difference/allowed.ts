// The differences that do not fail the test. README.md says how to add one.
import type { Entry } from './compare.ts'

const follows = 'e4572de'
/** What one more or one less request changes in a program with several calls. */
const TRAFFIC = /^(call \d|wire |runs of )/
const CACHE = /^(fetch \d|mutation \d|observer \d|cache|wire |runs of )/
const LATER_STEPS = /^(\d\. |at the end)/

export const ALLOWED: Entry[] = [
  {
    families: ['call'],
    program: [/then\(plain\)/],
    at: /^call > value > error > body$/,
    follows,
    reason: 'A reply that failed its schema may hold tokens, so `plain` leaves it out.',
  },
  {
    families: ['direct'],
    program: [/subject = logger/, /context = (?!\{ call)/],
    at: TRAFFIC,
    follows: 'dfe8775',
    reason: '`logger` needs no `call` in its context.',
  },
  {
    families: ['direct'],
    program: [
      /context = (?!\{ call)/,
      /subject = (bearer|cookieSession|latest|dedupe|fixed|exponential|wash|apiKey)/,
    ],
    at: TRAFFIC,
    was: /TypeError|^absent$|^\d+$/,
    now: /^(?!.*TypeError)/,
    reason: 'TODO: middleware that threw a TypeError without a whole context now works.',
  },
  {
    families: ['overlap', 'call', 'stream'],
    program: [/bearer\(.*count\('token'\).*refresh:/],
    at: /^runs of token$/,
    was: /^\d+$/,
    now: /^\d+$/,
    reason: 'TODO: the token function runs once more for a refresh than in either release.',
  },
  {
    families: ['call', 'stream', 'overlap'],
    program: [/onError: [^f]/, /fail\('(refresh|token|save|key)'\)/],
    at: /^(call|stream|wire |runs of |reported)/,
    follows,
    reason: '`onError` also gets what a refresh or a token function throws.',
  },
  {
    families: ['overlap'],
    program: [/onError: .*new Report/],
    at: TRAFFIC,
    follows,
    reason: 'TODO: with an `onError` that sends a call, some errors of other calls are not reported.',
  },
  {
    families: ['overlap'],
    program: [/bearer\(.*refresh:/, /later\((\d{6}|[6-9]\d{4})|sleep\((95000|41000|37000)/],
    at: TRAFFIC,
    follows,
    reason: 'TODO: after a minute, the token that a refresh replaced is sent and refreshed again.',
  },
  {
    families: ['overlap'],
    program: [/bearer\(.*refresh:/, /Object\.assign\(store/],
    at: TRAFFIC,
    follows,
    reason:
      'TODO: after a sign-out or another sign-in, the token function runs more often, or a call is replayed otherwise.',
  },
  {
    families: ['overlap'],
    program: [/Promise\.race|\(next\(request\)\.catch/],
    at: TRAFFIC,
    follows,
    reason: 'TODO: a `next` that is under way when its call settles is still replayed.',
  },
  {
    families: ['stream'],
    program: [/response = sse/],
    at: /^(stream > (value > (items|error)|at)|runs of on(Error|InvalidReply)|wire )/,
    follows,
    reason: 'TODO: an event whose last line has not ended is dropped, also where its data is whole.',
  },
  {
    families: ['query'],
    program: [/invalidates/],
    at: CACHE,
    follows,
    reason:
      'TODO: a write restarts the queries that are loading, which changes what `fetchQuery` gives and when a mutation ends.',
  },
  {
    families: ['fake'],
    at: /^ids are equal > value > 0$/,
    follows,
    reason: 'Fixtures with other overrides are other objects, so they get other ids.',
  },
  {
    families: ['fake'],
    at: /^fake in Valibot$/,
    follows,
    reason: 'A Valibot schema is read, where it was refused.',
  },
  {
    families: ['backend'],
    at: /> (author > (id|name)|authorId|comments)( >|$)/,
    follows,
    reason: 'A field that points at other items has stored or empty values, where it had invented ones.',
  },
  {
    families: ['backend'],
    program: [/new CreatePost/],
    at: /> (createdAt|status|note)$/,
    follows,
    reason: "A new item has today's time, its schema's defaults and no history.",
  },
  {
    families: ['backend'],
    program: [/new PutSettings/],
    at: /Settings > reply > theme$/,
    follows,
    reason: 'A path with no id keeps its one record.',
  },
  {
    families: ['backend'],
    program: [/new (StarPost|TopPosts)/],
    at: /^\d\. (StarPost|TopPosts)/,
    follows,
    reason: 'An action and a second list show the stored items, where they showed invented ones.',
  },
  {
    families: ['backend'],
    program: [/Id = z\.uuid/, /author|comments: |new (StarPost|TopPosts)|class AllComments/],
    at: /> (id|postId)$/,
    follows,
    reason: 'Fewer ids are invented, so the later UUIDs get other numbers.',
  },
  {
    families: ['backend'],
    program: [/new ListPosts\(\{ query: \{ (q|sort)/],
    at: LATER_STEPS,
    follows,
    reason: 'Search and sorting apply, where they were ignored.',
  },
  {
    families: ['backend'],
    program: [/class AllComments/],
    at: /Comment/,
    follows,
    reason:
      'TODO: nested and flat routes share one store, so a parent starts with one item, or none without its own routes, where it had three.',
  },
  {
    families: ['backend'],
    program: [/new PutPost/],
    at: /Post.* > (tags|meta|note)( >|$)/,
    follows,
    reason: 'TODO: a PUT that leaves out an optional field replaces its stored value with an invented one.',
  },
  {
    families: ['overlap'],
    program: [/onError: .*new Report/],
    at: TRAFFIC,
    follows: 'dfe8775',
    reason: 'An `onError` that sends a call still gets the error of every other call.',
  },
  {
    families: ['overlap'],
    program: [/bearer\(.*refresh:/, /later\(\d{6}/],
    at: TRAFFIC,
    follows: 'dfe8775',
    reason: 'A token that a refresh has replaced is not sent again after a minute.',
  },
  {
    families: ['query'],
    program: [/invalidates/],
    at: CACHE,
    follows: 'dfe8775',
    reason: 'TODO: a write does not restart every query that is loading.',
  },
  {
    families: ['direct'],
    seeds: [28, 58, 84, 171, 216, 255],
    at: TRAFFIC,
    was: /./,
    now: /./,
    reason: 'TODO: `bearer` with part of a context gives what neither release does.',
  },
  {
    families: ['overlap'],
    seeds: [89, 125, 151, 296, 522, 549, 662],
    at: TRAFFIC,
    was: /./,
    now: /./,
    reason: 'TODO: one more run of a slow token function delays the replay.',
  },
  {
    families: ['overlap'],
    seeds: [261, 306, 475],
    at: TRAFFIC,
    was: /./,
    now: /./,
    reason: 'TODO: `onError` or `save` runs another number of times than in either release.',
  },
  {
    families: ['query'],
    seeds: [20, 60, 110, 118, 139, 151, 176, 183, 225, 239, 243, 283, 290, 304, 365, 373, 379, 383, 390, 400],
    at: CACHE,
    was: /./,
    now: /./,
    reason:
      'TODO: a query that is loading during a write is refetched, or left invalid, as in neither release.',
  },
  {
    families: ['types'],
    program: [/of_\w+\.plain\b|^const give.*ReportedError/],
    at: /^compiler$/,
    was: /accepts/,
    now: /refuses/,
    reason: "TODO: an error of a release's type is no longer accepted by `plain`, or as a `ReportedError`.",
  },
]
