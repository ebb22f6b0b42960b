import type { LookupFunction } from 'node:net';
import type { Catalog } from '../actions/catalog';
import { toCommand } from '../actions/command';
import { repeats } from '../actions/compare';
import type { Dialect } from '../actions/format';
import { recognizeLine } from '../actions/parse';
import { PRODUCT_NAMES, type ActionLine } from '../actions/types';
import { systemCodeOf } from '../common/errors';
import { excerpt, plural } from '../common/wording';
import { explainSocketError, formatAddress, isSdkPort } from '../links/address';
import { DEFAULT_PORTS } from '../links/defaults';
import type { TelnetSettings } from '../links/settings';
import { commandBytes } from '../links/telnet/command-bytes';
import { nameTerminator } from '../links/telnet/terminator';
import { checkActions, detectArgumentForm } from './action-checks';
import { probe, type Recording } from './probe';
import { checkReply } from './reply-checks';
import type { Finding, Report, Verdict } from './report';
import { checkEncoding, detectTerminator, linesOf, looksBinary, textBytes } from './stream-checks';

const HARMLESS_ACTION = { name: 'CustomAction', params: { arg1: 0, arg2: 'gevi doctor' } };

export interface DoctorOptions {
  catalog: Catalog;
  listenMs: number;
  /** Whether to send one CustomAction, which lands in the server's log. */
  send: boolean;
  lookup?: LookupFunction;
}

function failure(verdict: Verdict, text: string): Report {
  return { verdict, findings: [{ topic: 'Connection', level: 'problem', text }] };
}

function textInterface({ product }: TelnetSettings): string {
  const name = product === 'gevisoft' ? 'GETAS' : 'TACI';
  return `${PRODUCT_NAMES[product]}'s text interface ${name} is thought to use port ${DEFAULT_PORTS[product]}.`;
}

function nothingHeard({ hungUp, afterCommand }: Recording, settings: TelnetSettings): Report {
  const where = formatAddress(settings);
  if (hungUp) return failure('hung-up', `${where} accepted and hung up. It may be at its limit of connections.`);
  const advice = afterCommand
    ? 'It did not answer a command either: it may be another service, or want another terminator (--terminator cr or lf).'
    : 'A quiet site is silent too: switch a camera during the check, or send a test action (--send).';
  return failure('silent', `Connected to ${where}, but it stayed silent. ${advice} ${textInterface(settings)}`);
}

function analyse(recording: Recording, command: ActionLine, settings: TelnetSettings, dialect: Dialect): Report {
  const { beforeCommand, afterCommand, hungUp } = recording;
  const stream = Buffer.concat([beforeCommand, afterCommand ?? Buffer.alloc(0)]);
  const bytes = textBytes(stream);
  if (bytes.trim() === '') return nothingHeard(recording, settings);
  if (looksBinary(bytes)) {
    return failure(
      'not-understood',
      `${formatAddress(settings)} sends binary data, not action text. ${textInterface(settings)}`,
    );
  }

  const recognize = (text: string): ActionLine | undefined => recognizeLine(text, dialect.product, dialect.catalog);
  const terminator = detectTerminator(bytes);
  const lines = linesOf(stream, terminator);
  const reply =
    afterCommand && checkReply(linesOf(afterCommand, terminator), command, settings.replyPattern, recognize);
  const actions = lines.flatMap((line) => recognize(line) ?? []);
  const others = lines.filter((line) => line !== reply?.replyLine && !recognize(line));
  const { finding: encodingFinding, encoding = settings.encoding } = checkEncoding(bytes);
  const understood = actions.length > 0 || reply?.replyLine !== undefined;

  const findings: Finding[] = [
    hungUp
      ? { topic: 'Connection', level: 'problem', text: `${formatAddress(settings)} hung up during the check.` }
      : { topic: 'Connection', level: 'ok', text: `Connected to ${formatAddress(settings)}.` },
    terminator === undefined
      ? { topic: 'Terminator', level: 'problem', text: 'No line end was seen. Set one on the server, best CR LF.' }
      : { topic: 'Terminator', level: 'ok', text: `The server ends lines with ${nameTerminator(terminator)}.` },
    encodingFinding,
    ...(reply?.findings ?? [
      { topic: 'Reply', level: 'note', text: 'Not tried, nor the echo: nothing was sent (--send).' },
    ]),
    ...checkActions(actions, dialect),
  ];
  if (others.length > 0) {
    const text = `${plural(others.length, 'line')} neither reply nor action, such as "${excerpt(others[0] ?? '')}".`;
    findings.push({ topic: 'Other lines', level: understood ? 'note' : 'problem', text });
  }
  if (!understood) return { verdict: hungUp ? 'hung-up' : 'not-understood', findings };

  const { product, host, port } = settings;
  const serversOwn = actions.filter((action) => !repeats(action, command));
  const commandWorked = reply?.replyLine !== undefined || serversOwn.length < actions.length;
  const usesLineBreaks = /^[\r\n]+$/.test(terminator ?? '\n');
  return {
    verdict: hungUp ? 'hung-up' : 'ok',
    findings,
    settings: {
      ...{ product, transport: 'telnet', host, port, encoding },
      terminator: nameTerminator(
        commandWorked && usesLineBreaks ? settings.terminator : (terminator ?? settings.terminator),
      ),
      argumentForm: detectArgumentForm(serversOwn, dialect),
      ...(reply?.settings ?? { replyMode: 'auto' }),
    },
  };
}

/** Finds out whether the unconfirmed defaults hold for a server's text interface. */
export async function examine(
  settings: TelnetSettings,
  { catalog, listenMs, send, lookup }: DoctorOptions,
): Promise<Report> {
  const { host, port, product, argumentForm } = settings;
  if (isSdkPort(port)) {
    const problem = `Port ${port} belongs to the vendor's closed SDK protocol (7700-7703), which these nodes cannot speak.`;
    return failure('sdk-port', `${problem} ${textInterface(settings)}`);
  }
  const dialect = { product, catalog, argumentForm };
  const action = toCommand(HARMLESS_ACTION, dialect);
  const command = send ? { bytes: commandBytes(action, settings), waitMs: settings.replyDeadline } : undefined;
  let recording: Recording;
  try {
    recording = await probe({ host, port, lookup, listenMs, command });
  } catch (error) {
    const code = systemCodeOf(error);
    const verdict = code === 'ECONNREFUSED' ? 'refused' : code === 'ECONNRESET' ? 'hung-up' : 'wrong-host';
    const hint = verdict === 'refused' ? ` ${textInterface(settings)}` : '';
    return failure(verdict, `No connection: ${explainSocketError(error, settings)}.${hint}`);
  }
  return analyse(recording, action, settings, dialect);
}
