import { readFileSync } from 'node:fs'

/** The TypeScript code blocks of a page of the manual. */
export function snippetsOf(page: string): string[] {
  return Array.from(
    readFileSync(page, 'utf8').matchAll(/^```(?:ts|typescript)\n(.*?)^```/gms),
    ([, code]) => code!,
  )
}
