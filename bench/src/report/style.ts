export const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f6f7fb, #11131c);
  --card: light-dark(#fff, #1a1d2b);
  --text: light-dark(#1a1d2b, #e8eaf3);
  --muted: light-dark(#565c73, #a5abc2);
  --line: light-dark(#dfe2ee, #2e3349);
  --good: light-dark(#0b7a52, #4fd6a0);
  --bad: light-dark(#c02b3c, #ff8793);
  --plain: light-dark(#5566c9, #8e9bf0);
}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--text); font: 16px/1.5 system-ui, sans-serif }
main { max-width: 70rem; margin: auto; padding: clamp(0.75rem, 3vw, 2rem) }
h1 { margin: 0; font-size: clamp(1.5rem, 5vw, 2rem) }
h2 { margin: 0 0 0.5rem; font-size: 1.3rem }
h2 code { color: var(--muted); font-size: 0.9rem; font-weight: 400; white-space: nowrap }
h3 { margin: 1.6rem 0 0; font-size: 1.05rem }
p { max-width: 52rem; margin: 0.5rem 0; overflow-wrap: anywhere }
code { font: 0.88em ui-monospace, monospace }
.muted { max-width: none; color: var(--muted) }
.good { color: var(--good) }
.bad { color: var(--bad) }
nav a, section { border: 1px solid var(--line); border-radius: 0.6rem; background: var(--card) }
nav { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(15rem, 100%), 1fr)); gap: 0.6rem; margin: 1.2rem 0 }
nav a { display: flex; flex-direction: column; padding: 0.7rem 0.9rem; color: inherit; text-decoration: none }
nav a:hover { border-color: var(--plain) }
nav span { color: var(--muted); font-size: 0.88rem }
nav strong { flex: 1 }
section { margin: 1rem 0; padding: clamp(0.75rem, 2.5vw, 1.5rem) }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); gap: 1.2rem 2.5rem; margin: 1.2rem 0 }
figure { margin: 0 }
figcaption { margin-bottom: 0.4rem; font-weight: 600 }
.bars { display: grid; grid-template-columns: fit-content(44%) 1fr auto; gap: 0.35rem 0.7rem; align-items: center; font-size: 0.88rem; line-height: 1.2 }
.bars b, td { font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap }
.track { position: relative; height: 1.2rem; border-left: 1px solid var(--muted); background: var(--page) }
.track i { position: absolute }
.bar { height: 100%; min-width: 2px; background: var(--plain); print-color-adjust: exact }
.bar.good, .bar.bad { background: currentColor }
.spread { top: 25%; height: 50%; border-inline: 1px solid var(--text); background: linear-gradient(var(--text), var(--text)) center / 100% 1px no-repeat }
.listings { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); gap: 1rem; margin-top: 0.6rem; font-size: 0.9rem }
pre { margin: 0; padding: 0.6rem; border-radius: 0.4rem; background: var(--page); font: 0.8rem/1.5 ui-monospace, monospace; overflow-x: auto }
td small { display: block; color: var(--muted) }
.scroll { margin: 0.4rem 0 1rem; overflow-x: auto }
table { min-width: min(100%, 32rem); border-collapse: collapse; font-size: 0.9rem }
th, td { padding: 0.35rem 0.6rem; border-bottom: 1px solid var(--line); vertical-align: top }
thead th { min-width: 5.6rem; line-height: 1.25; color: var(--muted); text-align: right; vertical-align: bottom }
tr th:first-child { position: sticky; left: 0; min-width: 9rem; padding-left: 0; background: var(--card); text-align: left }
tbody th { font-weight: 400 }
.targets { padding: 0; list-style: none }
.targets li { display: grid; grid-template-columns: 4.5rem 1fr; margin: 0.3rem 0 }
.targets strong { display: inline-block }
`;
