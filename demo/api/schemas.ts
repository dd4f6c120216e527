import * as z from 'zod'

export const User = z.object({ id: z.number(), name: z.string() })
export const Tokens = z.object({ name: z.string(), token: z.string(), refreshToken: z.string() })

export const State = z.enum(['open', 'closed'])
export const Label = z.enum(['bug', 'feature', 'docs'])

export const Draft = z.object({ title: z.string(), description: z.string(), label: Label, state: State })
export const Issue = Draft.extend({ id: z.number(), author: z.string(), version: z.number() })

export const Attachment = z.object({
  id: z.number(),
  issueId: z.number(),
  name: z.string(),
  size: z.number(),
})
export const Activity = z.object({
  id: z.number(),
  actor: z.string(),
  action: z.string(),
  issueId: z.number(),
  tab: z.string(),
})

export const Problem = z.object({ title: z.string() })
export const Outdated = z.object({ current: Issue })
export const Invalid = z.object({
  fields: z.object({ title: z.string(), description: z.string() }).partial(),
})

export type Tokens = z.infer<typeof Tokens>
export type Draft = z.infer<typeof Draft>
export type Issue = z.infer<typeof Issue>
export type Attachment = z.infer<typeof Attachment>
export type Activity = z.infer<typeof Activity>
export type Invalid = z.infer<typeof Invalid>
