import { Markup } from '../../common/markup';
import { STYLE as REPORT_STYLE } from '../../mappings/report/style';

export function styleWith(footer: string): Markup {
  return new Markup(`${REPORT_STYLE.source}
.verdict { border: 2px solid; border-left-width: 10px; padding: 0.5rem 0.8rem; font-size: 1.25em; font-weight: bold }
.passed { color: #1b6630 } .failed, .not-run { color: #a40000; font-weight: bold }
.remark { border-left: 4px solid #9a6700; padding-left: 0.5rem }
.facts th { width: 9em; background: none }
code { font: 0.9em ui-monospace, monospace; overflow-wrap: anywhere }
.test { break-inside: avoid }
.test h3 { display: flex; justify-content: space-between; gap: 1rem; margin: 1.2rem 0 0.3rem }
.test h3 span:first-child { min-width: 0 } .test h3 span + span { white-space: nowrap }
.test p { margin: 0.4rem 0 } .test h4 { margin: 0.6rem 0 0.2rem; break-after: avoid }
.test th, .test td { padding: 0.15rem 0.5rem }
.step { width: 9.5em } .where { width: 14% } .outcome { width: 8.5em } .time { width: 7.5em }
.timeline { font-size: 0.92em } .timeline .planned { background: #f4f4f4 }
.signing { break-inside: avoid }
.lines { display: flex; gap: 3rem; margin-top: 4.5rem } .lines p { flex: 1; border-top: 1px solid; margin: 0; padding-top: 0.2rem }
@page { @bottom-left { content: "${footer.replace(/[^\w :.·+-]/g, '')}"; font: 8pt system-ui, sans-serif } }
`);
}
