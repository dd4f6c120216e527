// The mock server's data. It lives in memory, so a reload starts afresh.
import type { Activity, Draft, Invalid, Issue } from '../api/schemas.ts'

const SAMPLES: [title: string, label: Issue['label'], state: Issue['state'], description: string][] = [
  ['Document the webhook payloads', 'docs', 'closed', 'List each event with one example payload.'],
  [
    'Avatars are blurry on dense screens',
    'bug',
    'closed',
    'The 32 px image is stretched to 64 device pixels.',
  ],
  ['Add a keyboard shortcut for search', 'feature', 'open', 'Most people try the slash key first.'],
  [
    'Dates ignore the time zone setting',
    'bug',
    'open',
    'A due date set in Tokyo shows a day early in Lisbon.',
  ],
  [
    'Explain rate limits in the API guide',
    'docs',
    'open',
    'Say which headers to read, and how long to wait.',
  ],
  [
    'Let an issue have several assignees',
    'feature',
    'closed',
    'Pairs want to share an issue without copying it.',
  ],
  ['Search misses words with accents', 'bug', 'open', 'A search for "resume" should find "résumé".'],
  ['Export a board as CSV', 'feature', 'open', 'One row an issue, with the filters that are in force.'],
  [
    'Write an upgrade guide for version 3',
    'docs',
    'open',
    'Cover the renamed settings and the new token format.',
  ],
  [
    'Drafts are lost when the session expires',
    'bug',
    'closed',
    'Refresh the token and send the draft again.',
  ],
  ['Group notifications by project', 'feature', 'open', 'A busy project buries all the others.'],
  [
    'Export stalls on boards with 10,000 issues',
    'bug',
    'open',
    'The progress bar stops at 80% and never finishes.\nThe server log is attached.',
  ],
]

export function createStore() {
  const issues = new Map<number, Issue>(
    SAMPLES.map(([title, label, state, description], index) => [
      index + 1,
      { id: index + 1, title, label, state, description, author: 'import-bot' },
    ]),
  )
  const log = new File(['export: waiting for a lock on the board\n'.repeat(30_000)], 'server.log')
  const activity: Activity[] = [
    { actor: 'triage-bot', action: 'closed', issueId: 10 },
    { actor: 'import-bot', action: 'opened', issueId: 12 },
  ]
  let lastId = issues.size

  return {
    issues,
    /** A file's id is its index. */
    files: [{ issueId: 12, file: log }],
    activity,
    nextId: () => ++lastId,
    /** The rules that only the server knows. */
    problemsOf({ title, description }: Draft, id?: number): Invalid | undefined {
      const fields: Invalid['fields'] = {}
      const twin = [...issues.values()].find((issue) => issue.id !== id && issue.title === title.trim())
      if (title.trim().length < 5) fields.title = 'Use at least 5 characters.'
      if (twin) fields.title = `Issue #${twin.id} already has this title.`
      if (!description.trim()) fields.description = 'Say what happened, or what you need.'
      return Object.keys(fields).length > 0 ? { fields } : undefined
    },
  }
}
