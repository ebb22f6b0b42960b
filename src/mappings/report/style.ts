import { Markup } from '../../common/markup';

/** A word is broken only where it is wider than its column. */
export const STYLE = new Markup(`
body { font: 10.5pt/1.4 system-ui, sans-serif; color: #1a1a1a; max-width: 70rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
h1 { margin-bottom: 0.2rem }
h2 { border-bottom: 2px solid #35608a; margin-top: 2rem }
h3 { font-size: 1.05em }
h2, h3, h2 + p, thead { break-after: avoid }
a { color: #24507a; text-decoration: none }
nav a { margin-right: 1.2rem; white-space: nowrap }
table { border-collapse: collapse; width: 100%; table-layout: fixed }
th, td { border-bottom: 1px solid #ccc; padding: 0.25rem 0.5rem; text-align: left; vertical-align: top }
th { background: #eef3f8 }
tr, svg, .mapping { break-inside: avoid }
td ol { margin: 0; padding-left: 1.4rem }
.mapping tr:first-child td { border: 0; padding-bottom: 0; font-weight: 600 }
.mapping:target { background: #fff6d6 }
.edition { margin-top: 0; color: #555 }
.number { width: 3.2em } .narrow { width: 5.5em } .medium { width: 26% } .wide { width: 36% }
.error { color: #a40000; font-weight: bold }
svg { max-width: 48rem; max-height: 230mm; font-size: 12px }
svg path { fill: none; stroke: #35608a; opacity: 0.5 }
svg rect { fill: #eef3f8; stroke: #35608a }
@page { size: A4; margin: 16mm 15mm 18mm 20mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt system-ui, sans-serif } }
@media print { body { margin: 0; padding: 0; max-width: none; font-size: 9pt } nav { display: none } }
`);
