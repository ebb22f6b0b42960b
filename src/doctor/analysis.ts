// What one connection's bytes say of a server's text interface.
import { repeats } from '../actions/compare';
import type { Dialect } from '../actions/format';
import { recognizeLine } from '../actions/parse';
import { PRODUCT_NAMES, type ActionLine } from '../actions/types';
import type { Message } from '../common/messages';
import { excerpt } from '../common/wording';
import { formatAddress } from '../links/address';
import { DEFAULT_PORTS } from '../links/defaults';
import type { TelnetSettings } from '../links/settings';
import { otherServiceIn } from '../links/telnet/other-services';
import { nameTerminator } from '../links/telnet/terminator';
import { REASONS } from '../links/texts';
import { checkActions, detectArgumentForm } from './action-checks';
import type { Recording } from './probe';
import { checkReply } from './reply-checks';
import type { Finding, Report, Verdict } from './report';
import { causesOfSilence } from './silence';
import { checkEncoding, detectTerminator, linesOf, looksBinary, textBytes } from './stream-checks';
import { TEXTS, TOPICS } from './texts';
import { REPLY_TEXTS } from './traffic-texts';

export function failure(verdict: Verdict, text: Message): Report {
  return { verdict, findings: [{ topic: TOPICS.connection(), level: 'problem', text }] };
}

export function textInterface({ product }: TelnetSettings): Message {
  const name = product === 'gevisoft' ? 'GETAS' : 'TACI';
  return TEXTS.usualPort({ product: PRODUCT_NAMES[product], name, port: DEFAULT_PORTS[product] });
}

function nothingHeard({ hungUp, afterCommand }: Recording, settings: TelnetSettings): Report {
  const address = formatAddress(settings);
  if (hungUp) return failure('hung-up', TEXTS.hungUpAtOnce({ address }));
  const advice = afterCommand ? TEXTS.mayBeOtherService() : TEXTS.mayBeQuiet();
  const report = failure('silent', TEXTS.silent({ address }).and(advice, textInterface(settings)));
  return { ...report, findings: [...report.findings, ...causesOfSilence(settings.product)] };
}

/** What became of the command, if one was sent. */
export type Attempt = Report & { outcome?: 'worked' | 'refused' };

export function analyse(
  recording: Recording,
  command: ActionLine,
  settings: TelnetSettings,
  dialect: Dialect,
): Attempt {
  const { beforeCommand, afterCommand, hungUp } = recording;
  const stream = Buffer.concat([beforeCommand, afterCommand ?? Buffer.alloc(0)]);
  const bytes = textBytes(stream);
  const address = formatAddress(settings);
  const protocol = otherServiceIn(stream);
  if (protocol !== undefined) {
    const problem = REASONS.otherService({ address, protocol });
    return failure('not-understood', TEXTS.noLink({ problem }).and(textInterface(settings)));
  }
  if (bytes.trim() === '') return nothingHeard(recording, settings);
  if (looksBinary(bytes)) {
    return failure('not-understood', TEXTS.binary({ address }).and(textInterface(settings)));
  }

  const recognize = (text: string): ActionLine | undefined => recognizeLine(text, dialect.product, dialect.catalog);
  const terminator = detectTerminator(bytes);
  const { finding: encodingFinding, encoding = settings.encoding } = checkEncoding(bytes);
  const lines = linesOf(stream, terminator, encoding);
  const reply =
    afterCommand && checkReply(linesOf(afterCommand, terminator), command, settings.replyPattern, recognize);
  const actions = lines.flatMap((line) => recognize(line) ?? []);
  const others = lines.filter((line) => line !== reply?.replyLine && !recognize(line));
  const understood = actions.length > 0 || reply?.replyLine !== undefined;

  const findings: Finding[] = [
    hungUp
      ? { topic: TOPICS.connection(), level: 'problem', text: TEXTS.hungUp({ address }) }
      : { topic: TOPICS.connection(), level: 'ok', text: TEXTS.connectedTo({ address }) },
    terminator === undefined
      ? { topic: TOPICS.terminator(), level: 'problem', text: TEXTS.noTerminator() }
      : { topic: TOPICS.terminator(), level: 'ok', text: TEXTS.terminator({ terminator: nameTerminator(terminator) }) },
    encodingFinding,
    ...(reply?.findings ?? [{ topic: TOPICS.reply(), level: 'note', text: REPLY_TEXTS.notTried() }]),
    ...checkActions(actions, dialect),
    ...(actions.length === 0 ? causesOfSilence(settings.product) : []),
  ];
  if (others.length > 0) {
    const text = TEXTS.otherLines({ count: others.length, line: excerpt(others[0] ?? '') });
    findings.push({ topic: TOPICS.otherLines(), level: understood ? 'note' : 'problem', text });
  }
  if (!understood) return { verdict: hungUp ? 'hung-up' : 'not-understood', findings };

  const { product, host, port } = settings;
  const serversOwn = actions.filter((action) => !repeats(action, command));
  const commandWorked = reply?.replyLine !== undefined || serversOwn.length < actions.length;
  const usesLineBreaks = /^[\r\n]+$/.test(terminator ?? '\n');
  const outcome = reply?.isRefused ? 'refused' : reply && commandWorked ? 'worked' : undefined;
  const { argumentForm } = dialect;
  return {
    outcome,
    verdict: hungUp ? 'hung-up' : 'ok',
    findings,
    settings: {
      ...{ product, transport: 'telnet', host, port, encoding },
      terminator: nameTerminator(
        commandWorked && usesLineBreaks ? settings.terminator : (terminator ?? settings.terminator),
      ),
      argumentForm:
        outcome === 'worked' && argumentForm !== 'auto' ? argumentForm : detectArgumentForm(serversOwn, dialect),
      ...(reply?.settings ?? { replyMode: 'auto' }),
    },
  };
}
