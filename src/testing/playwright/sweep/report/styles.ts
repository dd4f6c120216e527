export const STYLES = `
:root { color-scheme: light dark; --line: light-dark(#dfe2ea, #2f3446); --muted: light-dark(#565d72, #a2a9bf); --bad: light-dark(#b01e33, #ff97a3); }
body { margin: 24px; background: light-dark(#fff, #14161e); color: light-dark(#191c27, #e9ebf3); font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 22px; }
h2 { margin: 28px 0 4px; font-size: 17px; }
h4 { margin: 0 0 6px; }
p { margin: 6px 0 0; color: var(--muted); }
a { color: light-dark(#191c27, #e9ebf3); font-weight: 600; }
small, li { color: var(--muted); font-weight: 400; }
code { display: block; margin-top: 6px; font: 12px/1.4 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; user-select: all; }
.entry { padding: 6px 0; border-bottom: 1px solid var(--line); }
.entry span { display: block; }
table, tbody { display: block; }
tr { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 520px), 1fr)); gap: 12px; margin-top: 24px; }
th { grid-column: 1 / -1; font-size: 15px; text-align: left; }
td { min-width: 0; padding: 10px; border: 1px solid var(--line); border-radius: 8px; }
td:target { outline: 2px solid var(--muted); }
.found { background: light-dark(#fff6f7, #2a161b); }
.shot { position: relative; overflow: hidden; outline: 1px solid var(--line); cursor: zoom-in; }
.shot img { display: block; width: 100%; }
.shot i { position: absolute; outline: 1px dashed #e0213c; background: #e0213c1a; }
.shot:focus { position: fixed; z-index: 1; inset: 0; width: fit-content; height: fit-content; margin: auto; box-shadow: 0 0 0 100vmax #000a; cursor: default; }
.shot:focus img { width: auto; max-width: 96vw; max-height: 96vh; }
.pill { padding: 1px 8px; border-radius: 99px; background: color-mix(in srgb, currentColor 12%, transparent); white-space: nowrap; }
.told, .unharmed { color: light-dark(#0b6b3f, #62d69b); }
.unclear { color: light-dark(#8a5200, #ffc46b); }
.finding { color: var(--bad); }
`
