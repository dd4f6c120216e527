import { readFileSync } from 'node:fs'

export interface Block {
  /** Empty for a program's output. */
  language: string
  code: string
  line: number
}

/** Every fenced block of a page of the manual, also one that is indented in a list. */
export function blocksOf(page: string): Block[] {
  const text = readFileSync(page, 'utf8')
  return Array.from(text.matchAll(/^( *)(`{3,}|~{3,})([^\n]*)\n(.*?)^\1\2$/gms), (match) => ({
    language: match[3]!.trim(),
    code: match[4]!.replace(new RegExp(`^${match[1]}`, 'gm'), ''),
    line: text.slice(0, match.index).split('\n').length,
  }))
}

/** The TypeScript code blocks of a page of the manual. */
export function snippetsOf(page: string): string[] {
  return blocksOf(page)
    .filter(({ language }) => language === 'ts')
    .map(({ code }) => code)
}
