import type { LookupFunction } from 'node:net';
import type { Catalog } from '../actions/catalog';
import { toCommand } from '../actions/command';
import { systemCodeOf } from '../common/errors';
import type { Message } from '../common/messages';
import { explainSocketError, isSdkPort } from '../links/address';
import type { TelnetSettings } from '../links/settings';
import { commandBytes } from '../links/telnet/command-bytes';
import { nameTerminator } from '../links/telnet/terminator';
import { analyse, failure, textInterface, type Attempt } from './analysis';
import { probe } from './probe';
import type { Report } from './report';
import { detectTerminator, textBytes } from './stream-checks';
import { TEXTS, TOPICS } from './texts';

const HARMLESS_ACTION = { name: 'CustomAction', params: { arg1: 0, arg2: 'gevi doctor' } };
const TERMINATORS = ['\r\n', '\r', '\n', '\0'];
/** So that a greeting is not taken for the reply. */
const GREETING_MS = 200;

export interface DoctorOptions {
  catalog: Catalog;
  listenMs: number;
  /** Whether to send a CustomAction, which lands in the server's log. Other forms of it follow until one works. */
  send: boolean;
  lookup?: LookupFunction;
}

/** `heard` is what an earlier attempt has recorded, in place of listening again. */
async function attempt(
  settings: TelnetSettings,
  { catalog, listenMs, send, lookup }: DoctorOptions,
  heard?: Buffer,
): Promise<Attempt & { heard: Buffer }> {
  const { host, port, product, argumentForm } = settings;
  const dialect = { product, catalog, argumentForm };
  const action = toCommand(HARMLESS_ACTION, dialect);
  const command = send ? { bytes: commandBytes(action, settings), waitMs: settings.replyDeadline } : undefined;
  const recording = await probe({ host, port, lookup, listenMs: heard ? GREETING_MS : listenMs, command });
  const beforeCommand = heard ?? recording.beforeCommand;
  return { ...analyse({ ...recording, beforeCommand }, action, settings, dialect), heard: beforeCommand };
}

/** Each try has a connection of its own, since a line that the server has not ended would spoil the next. */
async function search(settings: TelnetSettings, options: DoctorOptions): Promise<Report> {
  const first = await attempt(settings, options);
  if (!options.send || !['ok', 'silent'].includes(first.verdict)) return first;
  let [best, used] = [first, settings];
  const tryWith = async (
    change: Partial<TelnetSettings>,
    isBetter: (outcome: Attempt['outcome']) => boolean,
    text: Message,
  ): Promise<void> => {
    const next = await attempt({ ...used, ...change }, options, first.heard).catch(() => undefined);
    if (!next || !isBetter(next.outcome)) return;
    const earlier = best.findings.filter(({ topic }) => topic.is(TOPICS.tried));
    [best, used] = [
      { ...next, findings: [...next.findings, ...earlier, { topic: TOPICS.tried(), level: 'ok', text }] },
      { ...used, ...change },
    ];
  };
  const seen = detectTerminator(textBytes(first.heard)) ?? [];
  for (const terminator of new Set([seen, TERMINATORS].flat())) {
    const text = TEXTS.otherTerminator({ good: nameTerminator(terminator), bad: nameTerminator(settings.terminator) });
    const isBetter = (outcome: Attempt['outcome']): boolean =>
      outcome === 'worked' || (outcome !== undefined && !best.outcome);
    if (best.outcome !== 'worked' && terminator !== settings.terminator) await tryWith({ terminator }, isBetter, text);
  }
  const isNamed = toCommand(HARMLESS_ACTION, { ...settings, catalog: options.catalog }).text.includes(':');
  const argumentForm = isNamed ? 'position' : 'name';
  if (best.outcome !== 'worked')
    await tryWith(
      { argumentForm },
      (outcome) => outcome === 'worked',
      isNamed ? TEXTS.byPositionOnly() : TEXTS.byNameOnly(),
    );
  return best.settings && best.outcome === 'worked' && used.terminator !== settings.terminator
    ? { ...best, settings: { ...best.settings, terminator: nameTerminator(used.terminator) } }
    : best;
}

/** Finds out whether the unconfirmed defaults hold for a server's text interface. */
export async function examine(settings: TelnetSettings, options: DoctorOptions): Promise<Report> {
  if (isSdkPort(settings.port))
    return failure('sdk-port', TEXTS.sdkPort({ port: settings.port }).and(textInterface(settings)));
  try {
    const { verdict, findings, settings: found } = await search(settings, options);
    return { verdict, findings, settings: found };
  } catch (error) {
    const code = systemCodeOf(error);
    const verdict = code === 'ECONNREFUSED' ? 'refused' : code === 'ECONNRESET' ? 'hung-up' : 'wrong-host';
    const hint = verdict === 'refused' ? textInterface(settings) : undefined;
    return failure(verdict, TEXTS.noConnection({ problem: explainSocketError(error, settings) }).and(hint));
  }
}
