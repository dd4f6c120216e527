// oxlint-disable-next-line import/default -- Vite gives the file's text
import requests from '../api/requests.ts?raw'
import { highlight } from '../highlight.ts'

export function Code({ text }: { text: string }) {
  return (
    <code>
      {highlight(text).map(({ text, kind }, index) => (
        <span key={index} class={kind}>
          {text}
        </span>
      ))}
    </code>
  )
}

function sourceOf({ name }: { name: string }): string {
  const found = requests.split(/\r?\n\r?\n/).find((block) => block.startsWith(`export class ${name} `))
  if (!found) throw new Error(`api/requests.ts has no class ${name}.`)
  return found.trimEnd()
}

/** The classes that a screen sends, cut from the file that defines them. */
export function Source({ of: classes, open }: { of: { name: string }[]; open?: boolean }) {
  return (
    <details class="source" open={open}>
      <summary>The {classes.length > 1 ? 'classes' : 'class'} behind this</summary>
      <pre>
        <Code text={classes.map(sourceOf).join('\n\n')} />
      </pre>
    </details>
  )
}
