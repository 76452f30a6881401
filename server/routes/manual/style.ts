export const MANUAL_STYLE = `
* { box-sizing: border-box; }
html { scroll-padding-top: 72px; }
body { margin: 0; font: 16px/1.6 system-ui, sans-serif; color: #131a26; background: #fff; }
a { color: #1d4fd8; }
header { position: sticky; top: 0; z-index: 1; display: flex; gap: 8px 20px; align-items: center; padding: 10px 20px; border-bottom: 1px solid #e1e5ec; background: #fff; white-space: nowrap; }
header a { color: #3c4657; text-decoration: none; }
header b { color: #131a26; font-size: 18px; }
header form { flex: 1; min-width: 0; }
header input { width: 100%; max-width: 440px; padding: 7px 12px; border: 1px solid #8993a4; border-radius: 8px; font: inherit; }
main { max-width: 900px; padding: 8px 20px 80px; overflow-wrap: break-word; }
nav { display: grid; align-content: start; padding: 0 20px 32px; background: #f4f6f9; font-size: 14px; }
nav b { margin: 20px 0 4px; }
nav a { padding: 3px 0; color: #3c4657; text-decoration: none; }
nav a:hover, nav [aria-current], header a:hover { color: #1d4fd8; }
nav [aria-current] { font-weight: 600; }
h1, h2, h3 { line-height: 1.25; }
h2 { margin-top: 44px; }
h3 { margin-top: 32px; }
li { margin: 4px 0; }
code { padding: 1px 4px; border-radius: 4px; background: #f4f6f9; font: 0.875em ui-monospace, monospace; }
pre { padding: 12px 14px; border-radius: 8px; background: #f4f6f9; line-height: 1.45; overflow-x: auto; }
pre code { padding: 0; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-size: 15px; }
th, td { padding: 7px 14px 7px 0; border-bottom: 1px solid #e1e5ec; text-align: left; vertical-align: top; }
img { max-width: 100%; }
.hits { padding: 0; list-style: none; }
.hits p { margin: 2px 0 20px; color: #3c4657; }
mark { background: #fff1b8; }
@media (max-width: 599px) {
  header { flex-wrap: wrap; position: static; }
  header form { order: 1; flex-basis: 100%; }
}
@media (min-width: 960px) {
  nav { position: fixed; inset: 61px auto 0 0; width: 270px; overflow-y: auto; }
  main { margin-left: 300px; }
  .to-contents { display: none; }
}
`;
