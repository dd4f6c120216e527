const TOKEN =
  /(?<comment>(?<!\S)\/\/.*|\/\*\*[^]*?\*\/)|(?<literal>'[^'\n]*'|\b(?:\d[\d_]*|true|false)\b)|(?<keyword>\b(?:async|await|class|const|export|extends|from|function|if|import|new|readonly|return|static|typeof)\b)|(?<type>\b[A-Z]\w*)|\w+|[^]/g

/** TypeScript in pieces, each with the CSS class that colours it. Joined, they are the code again. */
export function highlight(code: string): { text: string; kind: string | undefined }[] {
  const pieces: ReturnType<typeof highlight> = []
  for (const { 0: text, groups } of code.matchAll(TOKEN)) {
    const kind = Object.keys(groups!).find((name) => groups![name])
    const last = pieces.at(-1)
    if (last && last.kind === kind) last.text += text
    else pieces.push({ text, kind })
  }
  return pieces
}
