import { z } from 'zod';
import { GeviError } from '../../common/errors';
import { onOrOff, wordIn } from '../../common/payload';
import { isRecord } from '../../common/records';
import { describe, excerpt, quoted } from '../../common/wording';
import type { Cause } from '../../site/traffic';
import { areaNameSchema } from '../alarms/state';
import type { AreaChange } from '../alarms/transitions';
import type { Control } from '../control';
import { authorIn } from './author';
import type { Front } from './front';
import { Input } from './input';
import { TEXTS } from './texts';

const WORDS = ['arm', 'disarm'] as const;
/** Its settings too, which a value cannot change. */
const FIELDS = ['command', 'state', 'by', 'reason', 'area', 'since', 'exitDelay', 'entryDelay'];
const LONGEST_TOPIC = 200;
const sinceSchema = z.number().nullish();

export interface AreaRequest {
  area: string;
  command: (typeof WORDS)[number];
  /** The sender of an on or off, which may be a bus device's repeat. A word always acts. */
  topic?: string;
  /** It has come over the link, which may have missed what came before. */
  isHeard?: boolean;
  /** The contact that has brought it. */
  keySwitch?: number;
  /** Of the state that the sender saw. */
  since?: number | null;
  by?: string;
  reason?: string;
}

export function readArea(value: unknown, area: string, topic: string, front: Front): AreaRequest {
  const input = new Input(value, front);
  const given = isRecord(input.value) ? (input.take('command') ?? input.take('state')) : input.value;
  const isOn = onOrOff(given);
  const command = isOn === undefined ? WORDS.find((word) => word === wordIn(given)) : isOn ? 'arm' : 'disarm';
  if (!command) throw input.notUnderstood(TEXTS.takesArea());
  // On no front may a command for another area disarm this one.
  const named = input.take('area') ?? area;
  if (wordIn(typeof named === 'number' ? String(named) : named) !== wordIn(area))
    throw new GeviError('BAD_INPUT', TEXTS.otherDevice({ name: 'area', own: quoted(area), other: describe(named) }));
  const author = authorIn(input, command === 'arm' ? 'both' : 'none');
  const since = isOn === undefined ? input.read('since', sinceSchema) : undefined;
  input.finish(FIELDS);
  return { area, command, ...author, since, topic: isOn === undefined ? undefined : excerpt(topic, LONGEST_TOPIC) };
}

/** Returns the change, if it makes one. `tick` is that of the action which has brought it. */
export function carryOutArea(
  { areas, timers }: Pick<Control, 'areas' | 'timers'>,
  { area, command, topic, isHeard, keySwitch, since, by, reason }: AreaRequest,
  cause: Cause,
  tick?: number,
): AreaChange | undefined {
  if (!areas.summary(area)?.isDefined) throw new GeviError('NOT_FOUND', TEXTS.noArea({ name: quoted(area) }));
  if (topic !== undefined && !areas.isNews(area, topic, command === 'arm', isHeard)) return undefined;
  const source = { by: by ?? cause.user ?? null, reason, cause: { ...cause, user: cause.user ?? by } };
  const at = timers.catchUp(tick);
  const now = areas.summary(area);
  // One that changes nothing undoes nothing, as when two guards disarm.
  const wouldChange = (now?.state === 'disarmed') === (command === 'arm');
  if (wouldChange && since !== undefined && since !== now?.since)
    throw new GeviError('CANCELLED', TEXTS.areaChanged({ name: quoted(area), command }));
  return areas.apply(area, command, { ...source, keySwitch, at });
}

/** For a front other than the area's own node. Returns whether the area has changed. */
export function commandArea(
  control: Pick<Control, 'areas' | 'timers'>,
  { area, topic = '' }: { area: string; topic?: string },
  value: unknown,
  front: Front,
  cause: Cause,
): boolean {
  return carryOutArea(control, readArea(value, area, `front ${topic}`, front), cause) !== undefined;
}

/** For a value that names its area. It needs a word, since an on or off acts only in the light of its sender's last. */
export function readNamedArea(value: unknown, front: Front): AreaRequest {
  const input = new Input(value, front);
  const command = WORDS.find((word) => word === wordIn(input.take('command')));
  const area = areaNameSchema.safeParse(input.take('area')).data;
  if (!command || !area) throw input.notUnderstood(TEXTS.takesNamedArea());
  const author = authorIn(input, command === 'arm' ? 'both' : 'none');
  const since = input.read('since', sinceSchema);
  input.finish(FIELDS);
  return { area, command, ...author, since };
}
