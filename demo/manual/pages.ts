// The README and all that it links to, as pages. They keep their folders, so that relative links still work.
import { readFileSync, statSync } from 'node:fs'
import { join, posix } from 'node:path'
import { Marked } from 'marked'
import { highlight } from '../highlight.ts'

const ROOT = join(import.meta.dirname, '../..')
const IMAGE = /\.(png|svg)$/

const read = (path: string): string => readFileSync(join(ROOT, path), 'utf8')
const isFile = (path: string): boolean => !!statSync(join(ROOT, path), { throwIfNoEntry: false })?.isFile()
const escape = (text: string): string => text.replace(/[&<>"]/g, (one) => `&#${one.charCodeAt(0)};`)

const nameOf = (path: string): string =>
  IMAGE.test(path) ? path : path === 'README.md' ? 'index.html' : `${path.replace(/\.md$/, '')}.html`

function codeBlock(code: string, language = ''): string {
  const pieces = /^[jt]sx?$/.test(language) ? highlight(code) : [{ text: code, kind: undefined }]
  const html = pieces.map(({ text, kind }) =>
    kind ? `<span class="${kind}">${escape(text)}</span>` : escape(text),
  )
  return `<pre tabindex="0"><code>${html.join('')}</code></pre>`
}

/** Gives each heading the id that it has on GitHub, which the manual's links use. */
function withIds(html: string): string {
  const counts = new Map<string, number>()
  return html.replace(/<h(\d)>(.*?)<\/h\1>/g, (_, level, inner: string) => {
    const slug = inner
      .toLowerCase()
      .replace(/<.*?>|&#?\w+;|[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-')
    const count = counts.get(slug) ?? 0
    counts.set(slug, count + 1)
    return `<h${level} id="${count ? `${slug}-${count}` : slug}">${inner}</h${level}>`
  })
}

function renderMarkdown(path: string, onLink: (target: string) => void): string {
  const folder = posix.dirname(path)
  const marked = new Marked({
    walkTokens(token) {
      if (token.type === 'code')
        Object.assign(token, { type: 'html', text: codeBlock(token.text, token.lang) })
      if ((token.type !== 'link' && token.type !== 'image') || /^(\w+:|#)/.test(token.href)) return
      const [file = '', fragment] = token.href.split('#')
      const linked = posix.join(folder, file)
      const target = [linked, posix.join(linked, 'README.md')].find(
        (one) => !one.startsWith('..') && isFile(one),
      )
      // A folder with no README has no page, so its link becomes its text and its path.
      if (!target)
        return void Object.assign(token, {
          type: 'html',
          text: `${marked.parseInline(token.text)} (<code>${escape(linked)}</code>)`,
          tokens: [],
        })
      onLink(target)
      token.href = posix.relative(folder, nameOf(target)) + (fragment ? `#${fragment}` : '')
    },
  })
  return withIds(marked.parse(read(path)) as string)
}

function page(path: string, content: string): string {
  const top = '../'.repeat(path.split('/').length - 1)
  const title = /<h1.*?>(.*?)<\/h1>/.exec(content)?.[1]?.replace(/<.*?>/g, '') ?? escape(path)
  const themeScript = /<script>[^]*?<\/script>/.exec(read('demo/index.html'))![0]
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="${top}../favicon.svg">
<link rel="stylesheet" href="${top}style.css">
${themeScript}
<nav class="masthead"><a class="grow" href="${top}index.html">request-group manual</a><a class="button" href="${top}../">Demo</a></nav>
<main class="card">${content}</main>
</html>`
}

/** Each file of the rendered manual, by its path. */
export function renderManual(): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>()
  files.set('style.css', read('demo/styles/base.css') + read('demo/manual/manual.css'))
  // The loop also visits what is added on the way.
  const paths = new Set(['README.md'])
  for (const path of paths) {
    if (IMAGE.test(path)) {
      files.set(path, readFileSync(join(ROOT, path)))
      continue
    }
    const content = path.endsWith('.md')
      ? renderMarkdown(path, (target) => paths.add(target))
      : `<h1>${escape(path)}</h1>${codeBlock(read(path), posix.extname(path).slice(1))}`
    files.set(nameOf(path), page(path, content))
  }
  return files
}
