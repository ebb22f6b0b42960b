import { repeats } from '../actions/compare';
import type { ActionLine } from '../actions/types';
import { setting } from '../common/messages';
import { excerpt } from '../common/wording';
import { ACCEPTED, readReply, type Reply } from '../links/telnet/reply-format';
import type { Finding } from './report';
import { TOPICS } from './texts';
import { REPLY_TEXTS } from './traffic-texts';

type Recognize = (text: string) => ActionLine | undefined;

const COMPLAINT = /\berr|denied|invalid|unknown|refus|fail|fehler/i;

interface FoundReply extends Reply {
  line: string;
  /** Set where neither the default nor the given pattern reads the line. */
  pattern?: string;
}

function asPattern(literal: string): string {
  return literal.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\d+/g, '\\d+');
}

/** Builds a pattern from a line that holds a return value of 3 or 4 in a frame we do not know. */
function learnReply(line: string, command: ActionLine): FoundReply | undefined {
  const echo = new RegExp(`${command.name}\\s*\\(.*\\)`, 'i').exec(line.slice(0, 500))?.[0];
  const pieces = echo === undefined ? [line] : line.split(echo);
  const code = /(?<![\d.])0*[34](?![\d.])/.exec(pieces.join(' '))?.[0];
  // Without the echo, any chatter with a 3 in it would pass for a refusal.
  if (code === undefined || (echo === undefined && Number(code) !== ACCEPTED)) return undefined;
  const frame = pieces.map(asPattern).join('(?<echo>.*)');
  const numbersBefore =
    pieces
      .join(' ')
      .split(new RegExp(`(?<![\\d.])${code}(?![\\d.])`))[0]
      ?.match(/\d+/g) ?? [];
  let seen = 0;
  const body = frame.replaceAll('\\d+', (digits) => (seen++ === numbersBefore.length ? '(?<code>\\d+)' : digits));
  // A refusal is unlikely to carry the same word, such as OK, as the acceptance that we saw.
  const pattern = `^${body.replace(/(?<![\\<a-z])[a-z]{2,}(?![>a-z])/gi, '[A-Za-z]+')}$`;
  return { line, code: Number(code), echo, pattern };
}

function findReply(
  lines: string[],
  command: ActionLine,
  known: RegExp | undefined,
  recognize: Recognize,
): FoundReply | undefined {
  for (const line of lines) {
    const reply = readReply(line, known);
    if (reply) return { ...reply, line };
  }
  const strangers = lines.filter((line) => !recognize(line));
  return strangers.map((line) => learnReply(line, command)).find((reply) => reply !== undefined);
}

export interface ReplyChecks {
  findings: Finding[];
  settings: Record<string, string>;
  replyLine?: string;
  isRefused?: boolean;
}

/** `lines` are those that followed our one command. */
export function checkReply(
  lines: string[],
  command: ActionLine,
  known: RegExp | undefined,
  recognize: Recognize,
): ReplyChecks {
  const pushedBack = lines.map(recognize).some((action) => action && repeats(action, command));
  const own: Finding = pushedBack
    ? { topic: TOPICS.ownActions(), level: 'ok', text: REPLY_TEXTS.pushedBack() }
    : { topic: TOPICS.ownActions(), level: 'note', text: REPLY_TEXTS.notPushedBack() };
  const reply = findReply(lines, command, known, recognize);
  const complaint = lines.find((line) => !recognize(line) && (line.includes(command.name) || COMPLAINT.test(line)));
  if (!reply && !pushedBack && complaint !== undefined) {
    const text = REPLY_TEXTS.complaint({ line: excerpt(complaint), setting: setting('replyPattern') });
    return { findings: [{ topic: TOPICS.reply(), level: 'problem', text }, own], settings: { replyMode: 'auto' } };
  }
  if (!reply) {
    const text = pushedBack ? REPLY_TEXTS.unconfirmed() : REPLY_TEXTS.none({ command: command.text });
    const findings: Finding[] = [{ topic: TOPICS.reply(), level: 'note', text }, own];
    return { findings, settings: { replyMode: pushedBack ? 'none' : 'auto' } };
  }
  const format =
    reply.pattern === undefined
      ? REPLY_TEXTS.knownFormat({ line: excerpt(reply.line) })
      : REPLY_TEXTS.guessedFormat({ line: excerpt(reply.line), setting: setting('replyPattern') });
  const findings: Finding[] = [
    { topic: TOPICS.reply(), level: 'ok', text: format },
    {
      topic: TOPICS.echo(),
      level: 'ok',
      text: reply.echo ? REPLY_TEXTS.echo() : REPLY_TEXTS.noEcho(),
    },
    own,
  ];
  if (reply.code !== ACCEPTED) {
    const text = REPLY_TEXTS.refused({ command: command.text });
    findings.push({ topic: TOPICS.command(), level: 'problem', text });
  }
  const replyPattern = reply.pattern ?? known?.source;
  return {
    findings,
    settings: {
      replyMode: reply.pattern !== undefined && !reply.echo ? 'auto' : 'required',
      ...(replyPattern && { replyPattern }),
    },
    replyLine: reply.line,
    isRefused: reply.code !== ACCEPTED,
  };
}
