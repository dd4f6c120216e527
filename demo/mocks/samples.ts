import type { Issue } from '../api/schemas.ts'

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

export const firstIssues = SAMPLES.map(([title, label, state, description], index) => {
  const author = ['guest', 'ada', 'import-bot'][index % 3]!
  return { id: index + 1, title, label, state, description, author, version: 1 }
})

export const firstFiles = [
  { issueId: 12, file: new File(['export: waiting for a lock on the board\n'.repeat(20_000)], 'server.log') },
]

export const firstActivity = [
  { id: 1, actor: 'triage-bot', action: 'closed', issueId: 10 },
  { id: 2, actor: 'import-bot', action: 'opened', issueId: 12 },
]
