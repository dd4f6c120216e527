export interface Panel {
  title: string
  bars: { label: string; value: number; own: boolean }[]
}

const PANEL_WIDTH = 400
const LABEL_WIDTH = 112
const BAR_WIDTH = 230
const ROW_HEIGHT = 22
const HEADING_HEIGHT = 44

function drawPanel({ title, bars }: Panel): string[] {
  const longest = Math.max(...bars.map(({ value }) => value))
  const rows = bars
    .toSorted((a, b) => a.value - b.value)
    .flatMap(({ label, value, own }, index) => {
      const width = Math.round((value / longest) * BAR_WIDTH)
      return [
        `<g transform="translate(${LABEL_WIDTH} ${ROW_HEIGHT * (index + 1)})" font-weight="${own ? 700 : 400}">`,
        `<text x="-8" text-anchor="end">${label}</text>`,
        `<rect y="-12" width="${width}" height="15" rx="2" fill="${own ? '#2459d6' : '#aab2c0'}"/>`,
        `<text x="${width + 6}">${value.toFixed(2)}</text>`,
        '</g>',
      ]
    })
  return [`<text x="${LABEL_WIDTH}" font-weight="700">${title}</text>`, ...rows]
}

/** Bar charts in two columns, as SVG. Each panel has its own scale, from zero. */
export function drawChart(title: string, panels: Panel[]): string {
  const panelHeight = ROW_HEIGHT * (panels[0]!.bars.length + 2)
  const height = HEADING_HEIGHT + panelHeight * Math.ceil(panels.length / 2)
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${2 * PANEL_WIDTH}" height="${height}" font-family="sans-serif" font-size="13" fill="#1c2330" role="img">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="16" y="26" font-size="15">${title}</text>`,
    ...panels.flatMap((panel, index) => [
      `<g transform="translate(${(index % 2) * PANEL_WIDTH} ${HEADING_HEIGHT + 16 + Math.floor(index / 2) * panelHeight})">`,
      ...drawPanel(panel),
      '</g>',
    ]),
    '</svg>\n',
  ].join('\n')
}
