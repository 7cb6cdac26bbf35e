export const STYLE = `
@page { margin: 16mm }
html { color: #1c2430; background: #fff; font: 15px/1.45 Helvetica, Arial, sans-serif }
body { max-width: 860px; margin: 0 auto; padding: 24px 20px; overflow-wrap: anywhere }
h1 { font-size: 1.55rem; line-height: 1.25; margin: 0 0 .3em }
h2 { font-size: 1.15rem; margin: 1.5em 0 .6em; padding-bottom: .2em; border-bottom: 1.5px solid; break-after: avoid }
p, ul { margin: .5em 0 }
.quiet, figcaption, dt { color: #566170; font-size: .87rem }
.alert { border: 2px solid #c8431a; border-left-width: 8px; padding: .4em .9em; margin: .8em 0 }
ul.alert { padding-left: 1.8em }
dl { display: flex; flex-wrap: wrap; gap: 8px; margin: .8em 0 }
dl div { flex: 1 1 auto; border: 1px solid #c5cbd3; border-radius: 4px; padding: .45em .8em }
dd { margin: 0; font-size: 1.3rem; font-weight: bold }
pre { font: .8rem/1.45 Menlo, Consolas, "DejaVu Sans Mono", monospace; overflow-x: auto; margin: .8em 0 }
figure { margin: 1.2em 0; text-align: center; break-inside: avoid }
svg { max-width: 100%; height: auto }
table { border-collapse: collapse; width: 100%; margin: 0 0 1.2em; font-size: .87rem }
th, td { text-align: left; vertical-align: top; padding: .22em .9em .22em 0; border-top: 1px solid #e3e6ea }
th { overflow-wrap: normal }
thead th, table table tr:first-child > * { border-top: 0 }
table table { margin: -.22em 0; font-size: 1em }
.fields th { width: 1%; white-space: nowrap }
.fields td { white-space: pre-wrap }
@media print {
  html { font-size: 10pt }
  body { max-width: none; padding: 0 }
  pre { white-space: pre-wrap; font-size: 7.5pt }
  svg { max-width: 145mm }
}
`;
