import { setting, type Message } from '../common/messages';
import type { Finding, Report } from './report';
import { TEXTS, TOPICS } from './texts';

const under = (name: (params: { topic: Message }) => Message, findings: Finding[]): Finding[] =>
  findings.map((finding) => ({ ...finding, topic: name({ topic: finding.topic }) }));

const has = ({ findings }: Report, wanted: Finding['level'], name: () => Message): boolean =>
  findings.some(({ topic, level }) => level === wanted && topic.key === name().key);

/** While the primary works, nobody knows whether a standby should answer or report. */
function excused(standby: Report, primary: Report): Finding[] {
  if (primary.verdict !== 'ok') return standby.findings;
  if (standby.verdict === 'silent') return [{ topic: TOPICS.connection(), level: 'note', text: TEXTS.standbySilent() }];
  if (has(primary, 'problem', TOPICS.command)) return standby.findings;
  return standby.findings.map((finding) =>
    finding.topic.is(TOPICS.command) ? { ...finding, level: 'note', text: TEXTS.standbyRefuses() } : finding,
  );
}

/** Only what both servers have shown can differ. */
function differences(primary: Report, standby: Report): Finding[] {
  const shownBy = { terminator: TOPICS.terminator, encoding: TOPICS.encoding, replyPattern: TOPICS.reply };
  return Object.entries(shownBy).flatMap(([name, topic]): Finding[] => {
    const [first, second] = [primary, standby].map(({ settings }) => `"${settings?.[name] ?? ''}"`);
    const isShown = [primary, standby].every((report) => report.settings && has(report, 'ok', topic));
    if (!isShown || first === second) return [];
    const text = TEXTS.standbyDiffers({ name: setting(name), primary: first ?? '', standby: second ?? '' });
    return [{ topic: TOPICS.pair(), level: 'problem', text }];
  });
}

/** `addresses` are the server node's properties for both servers. */
export function pairReport(
  primary: Report,
  standby: Report,
  { addresses, lacksHeartbeat }: { addresses: Report['settings']; lacksHeartbeat: boolean },
): Report {
  const isSame = primary.settings?.replyMode === standby.settings?.replyMode;
  const found = primary.settings ?? standby.settings;
  const heartbeat: Finding = { topic: TOPICS.pair(), level: 'note', text: TEXTS.noHeartbeat() };
  return {
    verdict: primary.verdict !== 'ok' || standby.verdict === 'silent' ? primary.verdict : standby.verdict,
    findings: [
      ...under(TOPICS.ofPrimary, primary.findings),
      ...under(TOPICS.ofStandby, excused(standby, primary)),
      ...differences(primary, standby),
      ...(lacksHeartbeat ? [heartbeat] : []),
    ],
    // Only "auto" fits a server that replies and one that does not.
    settings: found && { ...found, ...addresses, ...(!isSame && { replyMode: 'auto' }) },
  };
}
