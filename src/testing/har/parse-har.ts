import { InputProblem } from '../problem.ts'

/** Whether JSON could go on from this text. The engines word that in their own ways. */
function isSoundSoFar(start: string): boolean {
  try {
    JSON.parse(start)
    return true
  } catch ({ message }: any) {
    const position = /position (\d+)/.exec(message)?.[1]
    return position ? Number(position) >= start.length : /end of|unterminated|EOF/i.test(message)
  }
}

/** Some of the parser's messages give no place, and quote the text, which may hold a token. */
function offsetOfFault(text: string, message: string): number {
  const position = /position (\d+)/.exec(message)?.[1]
  if (position) return Number(position)
  let [sound, broken] = [0, text.length]
  if (isSoundSoFar(text)) return broken
  while (broken - sound > 1) {
    const middle = Math.floor((sound + broken) / 2)
    if (isSoundSoFar(text.slice(0, middle))) sound = middle
    else broken = middle
  }
  return sound
}

/** `name` starts each message. */
export function parseHar(given: string, name: string): unknown {
  const text = given.replace(/^\uFEFF/, '')
  if (!/^\s*[{[]/.test(text))
    throw new InputProblem(
      `${name}:1:1: not a HAR file, because ${text.trim() ? 'it does not start as JSON does' : 'it is empty'}`,
    )
  try {
    return JSON.parse(text)
  } catch (error) {
    const offset = offsetOfFault(text, (error as Error).message)
    const lines = text.slice(0, offset).split('\n')
    const problem =
      offset >= text.trimEnd().length
        ? 'the JSON ends too early, so the file was cut short'
        : 'not valid JSON'
    throw new InputProblem(`${name}:${lines.length}:${lines.at(-1)!.length + 1}: ${problem}`)
  }
}
