// What the sidebar shows of areas, bypasses and the journal, and the commands of its buttons.
import type { Request } from 'express';
import { z } from 'zod';
import { toldApart } from '../../host/node-names';
import type { Server } from '../../host/server-node';
import { userNameOf } from '../../host/user-name';
import type { Message } from '../../src/common/messages';
import { SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import { keyOf, nodeOf } from '../../src/control/alarms/state';
import { commandAlarmNode } from '../../src/control/commands/alarm-dispatcher';
import { commandArea } from '../../src/control/commands/area';
import { expiryError } from '../../src/control/commands/expiry';
import { REQUEST_WORDS, type Front } from '../../src/control/commands/front';
import { describeEntry } from '../../src/control/journal/describe';
import { JOURNAL_TEXTS } from '../../src/control/journal/texts';
import type { CommandOutcome, GuardState } from './api-types';
import { TEXTS } from './texts';

const SHOWN = { listed: 200, entries: 20 };

type EditorRequest = Request & { user?: unknown };

export function guardState({ control: { areas, alarms }, journal }: Server): GuardState {
  const [bypasses, faults, now] = [alarms.bypasses(), alarms.faults(), Date.now()];
  return {
    areas: areas.summaries().map((area) => ({
      ...area,
      secondsLeft: area.until === null ? null : Math.max(0, Math.ceil((area.until - now) / 1000)),
    })),
    bypasses: bypasses.sort((a, b) => a.until - b.until).slice(0, SHOWN.listed),
    faults: faults.slice(0, SHOWN.listed).map(({ id, name }) => ({ id, name, node: nodeOf(id) })),
    more: Math.max(0, bypasses.length - SHOWN.listed) + Math.max(0, faults.length - SHOWN.listed),
    nodes: toldApart(
      [...alarms.nodes].map(([id, { keys, label }]) => ({ id, name: label || id, isKeyed: keys.isKeyed })),
    ),
    journal: {
      isOn: journal.isOn,
      // The cause names a folder, which a user who may only read is not to see.
      problem: journal.problem
        ? journal.problem.is(JOURNAL_TEXTS.noFolder)
          ? journal.problem
          : TEXTS.journalNotWritten()
        : null,
      entries: journal
        .recent()
        .slice(-SHOWN.entries)
        .reverse()
        .map((entry) => ({ time: Date.parse(entry.time), text: describeEntry(entry) })),
    },
  };
}

async function outcomeOf(command: (front: Front) => boolean | Promise<boolean>): Promise<CommandOutcome> {
  const warnings: Message[] = [];
  const changed = await command({ words: REQUEST_WORDS, warn: (warning) => warnings.push(warning) });
  return warnings.length > 0 ? { changed, warnings } : { changed };
}

function refuseIfLate(expires: number | undefined): void {
  const error = expiryError(expires);
  if (error) throw error;
}

const userOf = ({ user }: EditorRequest): string => userNameOf(user) ?? 'editor';

const alarmSchema = z.object({
  id: z.string(),
  command: z.enum(['acknowledge', 'stop', 'bypass', 'unbypass']),
  reason: z.string().optional(),
  for: z.number().optional(),
  /** The run that the user was looking at. */
  startedAt: z
    .number()
    .nullish()
    .transform((time) => time ?? undefined),
  retriggers: z.number().optional(),
  expires: z.number().optional(),
});

/** As if a msg had said so, in the name of the editor's user. */
export function commandAlarm({ control }: Server, request: EditorRequest): Promise<CommandOutcome> {
  const { id, expires, ...value } = validate(alarmSchema, request.body, 'BAD_INPUT', SUBJECTS.request());
  refuseIfLate(expires);
  const cause = { node: { id: nodeOf(id), name: 'sidebar' }, user: userOf(request) };
  // A tile is one alarm, also the one without a key of a node that has many.
  const alarm = { node: nodeOf(id), addressed: keyOf(id) };
  return outcomeOf((front) => commandAlarmNode(control, alarm, value, front, cause));
}

const areaSchema = z.object({
  area: z.string(),
  command: z.enum(['arm', 'disarm']),
  since: z.number().nullish(),
  reason: z.string().optional(),
  expires: z.number().optional(),
});

export function armOrDisarm({ control }: Server, request: EditorRequest): Promise<CommandOutcome> {
  const { area, expires, ...value } = validate(areaSchema, request.body, 'BAD_INPUT', SUBJECTS.request());
  refuseIfLate(expires);
  return outcomeOf((front) => commandArea(control, { area }, value, front, { user: userOf(request) }));
}
