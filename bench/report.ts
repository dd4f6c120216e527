export const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`

/** Prints a table in Markdown, ready for docs/performance.md. The first row is the header. */
export function report(title: string, [header = [], ...rows]: string[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)
  console.log(`\n## ${title}\n\n${lines.join('\n')}`)
}

export async function seconds(work: () => Promise<unknown>): Promise<string> {
  const start = performance.now()
  await work()
  return `${((performance.now() - start) / 1000).toFixed(1)} s`
}
