// The host's rules are important, because only those beat the page's. Sizes are in pixels, since `rem` is the page's.
export const STYLES = `
:host { all: initial !important; display: contents !important; color-scheme: inherit !important; }
:host::before, :host::after { content: none !important; }
* { box-sizing: border-box; margin: 0; min-width: 0; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }

.root {
  --card: light-dark(#fff, #181b24);
  --sunken: light-dark(#f4f5f9, #11131a);
  --line: light-dark(#e1e4ec, #2b3040);
  --edge: light-dark(#c3c8d6, #454c63);
  --muted: light-dark(#565d72, #a2a9bf);
  --accent: light-dark(#4f46e5, #a5a0ff);
  --good: light-dark(#0b6b3f, #62d69b);
  --bad: light-dark(#b01e33, #ff97a3);
  --warm: light-dark(#7d5000, #f0c069);
  color: light-dark(#191c27, #e9ebf3);
  font: 14px/1.5 Inter, system-ui, sans-serif;
  direction: ltr;
  overflow-wrap: anywhere;
}
.follows-system { color-scheme: light dark; }
.docked, .panel { height: 100%; }
.docked .frame { width: auto !important; height: 100% !important; }
.docked .resizer { display: none; }
.floating > * { position: fixed; z-index: 2147483647; }
.floating .frame { max-width: 100vw; max-height: 100dvh; box-shadow: 0 0 32px #0003; }
.floating .panel { border-radius: 0; }
.right .frame { inset: 0 0 0 auto; }
.left .frame { inset: 0 auto 0 0; }
.bottom .frame { inset: auto 0 0; }
.resizer { position: absolute; touch-action: none; }
.resizer:hover, .resizer:focus-visible { background: var(--accent); outline: 0; }
.right .resizer { inset: 0 auto 0 0; width: 6px; cursor: ew-resize; }
.left .resizer { inset: 0 0 0 auto; width: 6px; cursor: ew-resize; }
.bottom .resizer { inset: 0 0 auto; height: 6px; cursor: ns-resize; }
.panel, .view { display: flex; flex-direction: column; min-height: 0; }
.panel { border: 1px solid var(--line); border-radius: 14px; background: var(--card); overflow: hidden; }
.view, .scroll { flex: 1 1 auto; }
.scroll { overflow-y: auto; }
.padded { padding: 14px 18px; }
.padded .call { padding-inline: 0; border: 0; }

button, input, select, textarea {
  padding: 5px 10px; border: 1px solid var(--edge); border-radius: 8px; background: var(--card); color: inherit; font: inherit;
}
::placeholder { color: var(--muted); opacity: 1; }
input:user-invalid { border-color: var(--bad); }
button { flex: none; font-weight: 500; cursor: pointer; }
button:hover { background: var(--sunken); }
.primary, .primary:hover { padding-inline: 16px; border-color: transparent; background: #4f46e5; color: #fff; }
.primary:focus-visible, [role='switch']:focus-visible { outline-offset: 2px; }
.opener { display: flex; gap: 8px; align-items: center; padding: 8px 16px; border-radius: 99px; font-weight: 600; }
.floating .opener { padding-block: 0; padding-inline: 10px; color: var(--muted); font-size: 11px; line-height: 17px; white-space: nowrap; }
.floating .opener .pill { padding-block: 0; padding-inline: 6px; font-size: 11px; }
.right .opener, .left .opener { top: 50%; translate: 0 -50%; writing-mode: vertical-rl; }
.right .opener { right: 0; border-right: 0; border-radius: 8px 0 0 8px; }
.left .opener { left: 0; border-left: 0; border-radius: 0 8px 8px 0; }
.bottom .opener { bottom: 0; left: 50%; translate: -50%; border-bottom: 0; border-radius: 8px 8px 0 0; }
code, pre, textarea { font: 12px/1.55 ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
textarea { width: 100%; resize: vertical; }

.head { display: flex; align-items: center; justify-content: space-between; padding: 0 8px; border-bottom: 1px solid var(--line); }
[role='tab'], .close { border: 0; background: none; color: var(--muted); }
[role='tab'] { padding: 14px 10px 12px; border-radius: 0; font-size: 15px; font-weight: 600; }
[role='tab']:focus-visible { outline-offset: -4px; }
[aria-selected='true'] { box-shadow: inset 0 -2px var(--accent); color: inherit; }
.close { font-size: 20px; line-height: 1.2; }
.banner, .question { background: light-dark(#fff3d6, #33290f); color: var(--warm); }
.banner { display: flex; gap: 12px; align-items: center; justify-content: space-between; padding: 8px 18px; font-weight: 600; }
.question { margin-top: 12px; padding: 12px; border-radius: 8px; }
.toolbar { display: flex; flex-wrap: wrap; gap: 8px; padding: 12px 18px 6px; }
.filter { display: flex; flex: 1 1 250px; gap: 8px; }
.filter input { flex: 1; width: 0; }
.count { padding: 0 18px; }
.actions { display: flex; flex-wrap: wrap; gap: 6px; align-items: center; margin-top: 8px; }
.call .actions { margin-top: 0; font-size: 13px; }
.empty { padding: 32px 18px; color: var(--muted); text-align: center; }
.empty:empty { display: none; }
.muted { color: var(--muted); font-size: 13px; font-weight: 400; }
.pill { padding: 1px 9px; border-radius: 99px; background: color-mix(in srgb, currentColor 11%, var(--card)); font-size: 12px; font-weight: 600; white-space: nowrap; }
.good { color: var(--good); }
.bad { color: var(--bad); }
.pending { color: var(--accent); }
.warm, .refresh { color: var(--warm); }

.call { padding: 0 18px; border-bottom: 1px solid var(--line); }
.call[open] { padding-bottom: 14px; }
summary { display: grid; grid-template-columns: auto 1fr auto; gap: 2px 10px; align-items: center; padding: 10px 0 12px; cursor: pointer; }
summary::-webkit-details-marker { display: none; }
summary:focus-visible { outline-offset: 4px; }
summary:hover strong { color: var(--accent); }
summary strong { font-size: 15px; font-weight: 600; }
summary code { grid-column: span 2; color: var(--muted); }
summary > .pill, .duration { justify-self: end; }
.facts { display: flex; flex-wrap: wrap; gap: 0 8px; align-items: center; }
.timeline { position: relative; grid-column: 1 / -1; height: 6px; margin-top: 3px; border-radius: 3px; background: var(--line); overflow: hidden; }
.timeline span { position: absolute; height: 100%; min-width: 10px; border-radius: 3px; background: currentColor; }
.timeline .refresh { top: 2px; height: 2px; }
.label { display: block; margin: 10px 0 4px; color: var(--muted); font-size: 12px; font-weight: 600; }
pre { max-height: 240px; padding: 8px 12px; border-radius: 8px; background: var(--sunken); white-space: pre-wrap; overflow-y: auto; }
pre.json { padding-left: 22px; }
.json mark { margin-left: -22px; padding-left: 22px; }
.key { color: var(--accent); }
.string { color: var(--good); }
.literal { color: var(--warm); }
.fold, .secret { padding: 0; border: 0; border-radius: 3px; background: none; font-weight: 400; }
.fold { width: 16px; margin-left: -16px; color: var(--muted); }
.fold::before { content: '▾'; }
.fold[aria-expanded='false']::before { content: '▸'; }
.folded .end::before { content: ' …'; color: var(--muted); }
.secret { text-align: left; text-decoration: underline dotted; }
.tag::after { content: 'masked'; display: inline-block; margin: 0 4px; padding: 0 5px; border: 1px solid var(--edge); border-radius: 4px; color: var(--muted); font: 11px/1.3 system-ui, sans-serif; }
.tag.real::after { content: 'real value'; }
mark { display: block; margin: 0 -12px; padding: 2px 12px; box-shadow: inset 3px 0 var(--bad); background: light-dark(#fdecee, #38171d); color: inherit; }
.note { display: block; color: var(--bad); font-weight: 600; }
.note::before { content: '↳ '; }

.field { display: grid; gap: 4px; margin-bottom: 12px; font-weight: 600; }
.field > :last-child { width: 100%; font-weight: 400; }
.fault { display: flex; flex-wrap: wrap; gap: 4px 8px; align-items: center; padding: 10px 0; border-top: 1px solid var(--line); }
.fault label { display: flex; flex: 1 0 auto; gap: 10px; align-items: center; min-height: 28px; font-size: 15px; font-weight: 500; cursor: pointer; }
.fault [type='number'] { width: 80px; }
.fault select { margin-left: auto; }
.fault p { flex-basis: 100%; padding-left: 44px; }
.fault p:empty { position: absolute; }
.fault .warm { order: 2; }
.fault .bad { order: 2; padding-left: 0; }
.fault textarea { order: 1; margin-top: 4px; }
[role='switch'] {
  width: 34px; height: 20px; padding: 0; border: 0; border-radius: 10px; appearance: none; cursor: inherit;
  background: radial-gradient(circle, #fff 6.5px, transparent 7.5px) 0 / 20px no-repeat #858ca3;
}
[role='switch']:checked { background-color: #4f46e5; background-position: 100%; }
@media (forced-colors: active) {
  [role='switch'] { appearance: auto; }
  [aria-selected='true'] { text-decoration: underline; }
}
@media print { .floating { display: none; } }
`
