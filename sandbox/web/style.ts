export const STYLE = `
* { box-sizing: border-box; }
body { margin: 0; font: 15px/1.5 system-ui, sans-serif; color: #26211c; background: #faf7f2; }
body:has(.bank) { background: #fff; }
h1, h2, p { margin: 0; }
h1 { font-size: 26px; line-height: 1.2; }
h2 { font-size: 17px; }
a { color: #8a4416; }
code { font: 13px ui-monospace, monospace; overflow-wrap: anywhere; }
label { display: block; font-weight: 600; font-size: 14px; }
input, button { width: 100%; padding: 10px 12px; border-radius: 8px; font: inherit; }
input:not([type="checkbox"], [type="radio"]) { border: 1px solid #8f867b; margin-top: 4px; font-weight: 400; }
input[type="checkbox"], input[type="radio"] { width: auto; }
fieldset { display: grid; gap: 6px; margin: 0; padding: 0; border: 0; }
legend { padding: 0 0 4px; font-weight: 600; font-size: 14px; }
pre { margin: 0; padding: 12px; border-radius: 8px; background: #faf7f2; font: 12px/1.5 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
button { border: 0; background: #8a4416; color: #fff; font-weight: 600; cursor: pointer; }
table { width: 100%; border-collapse: collapse; }
td, th { padding: 6px 12px 6px 0; border-top: 1px solid #eee7dc; text-align: left; vertical-align: top; }
th { font-weight: 500; color: #6b6257; }
.shop { max-width: 1040px; margin: 0 auto; padding: 28px 16px; display: grid; gap: 20px; }
.shop > header { display: flex; flex-wrap: wrap; gap: 4px 16px; align-items: baseline; }
.columns { display: grid; gap: 20px; grid-template-columns: repeat(auto-fit, minmax(min(100%, 380px), 1fr)); align-items: start; }
.stack, form { display: grid; gap: 14px; }
section { display: grid; gap: 12px; padding: 22px; background: #fff; border: 1px solid #e8e0d3; border-radius: 14px; }
#modes { grid-template-columns: repeat(auto-fit, minmax(130px, 1fr)); gap: 8px; }
.shop td { overflow-wrap: anywhere; }
.sum { text-align: right; white-space: nowrap; }
.tick { font-weight: 400; }
.number { white-space: nowrap; user-select: all; }
.qr { max-width: 100%; height: auto; }
@media (max-width: 480px) {
  .shop tr:has(.number) td { display: block; }
  .shop tr:has(.number) td + td { padding-top: 0; border: 0; }
}
.muted { color: #6b6257; font-size: 14px; }
.good { color: #17683a; font-weight: 600; }
.bad { color: #b3261e; font-weight: 600; font-size: 14px; }
.bank { display: grid; gap: 10px; max-width: 390px; margin: 0 auto; padding: 16px 20px; }
.bank form { gap: 6px; }
.bank h1 { font-size: 18px; }
.bank .brand { font-weight: 700; color: #0b6157; padding-bottom: 8px; border-bottom: 1px solid #dfe5e4; }
.bank button { background: #0b6157; }
.bank a { color: #0b6157; text-align: center; }
body:has(.app) { background: #eef4f3; color: #1b2625; }
.app { display: grid; gap: 16px; max-width: 460px; margin: 0 auto; padding: clamp(16px, 4vw, 48px) 16px; overflow-wrap: anywhere; }
.app header a { font-size: 20px; font-weight: 700; color: #0b6157; text-decoration: none; }
.app section { padding: 20px; border-color: #d5e1df; }
.app h1 { font-size: 19px; }
.app form { gap: 10px; }
.app td, .app th { padding: 8px 0; border-color: #e3ebea; }
.app th { width: 104px; }
.app th, .app .muted { color: #55625f; }
.app button, .app .button { padding: 12px; border-radius: 8px; background: #0b6157; color: #fff; font-weight: 600; text-align: center; text-decoration: none; }
.app .quiet { background: #e3eeec; color: #0b6157; }
.app .sum { font-size: 32px; font-weight: 700; line-height: 1.2; }
.app .row { display: grid; grid-template-columns: 1fr auto; gap: 0 12px; padding-top: 12px; border-top: 1px solid #e3ebea; color: inherit; text-decoration: none; }
.app .row > :nth-child(even) { text-align: right; }
.app .row:hover b { color: #0b6157; }
.inbox { max-width: 760px; overflow-wrap: anywhere; }
.letter { white-space: pre-wrap; }
`;
