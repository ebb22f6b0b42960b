import { z } from 'zod';
import { GeviError } from '../../common/errors';
import { issue } from '../../common/issues';
import { LIMITS } from '../../common/limits';
import { onOrOff, wordIn } from '../../common/payload';
import { isRecord } from '../../common/records';
import { isBlank } from '../../common/validation';
import { meantBy } from '../../common/unused';
import { excerpt, quoted } from '../../common/wording';
import type { Reference } from '../../inventory/inventory';
import { referenceListSchema } from '../../inventory/references';
import { ALARM_COMMANDS, type AlarmCommand } from '../alarms/state';
import type { AlarmKeys } from './alarm-keys';
import type { Front } from './front';
import { Input, isReport } from './input';
import { TEXTS } from './texts';

const LONGEST_NAME = 120;

const text = z.union([z.string().trim(), z.number().transform(String)], issue(TEXTS.expectedTextOrNumber()));
const keySchema = text.pipe(z.string().min(1, issue(TEXTS.emptyKey())).max(200)).nullish();
const bySchema = text.nullish();
const camerasSchema = referenceListSchema.refine(
  ({ length }) => length <= LIMITS.alarmCameras,
  issue(TEXTS.tooManyCameras()),
);

/** The first that is there gives the key. Only a node with contacts takes the last two. */
const KEY_FIELDS = ['key', 'contact', 'name'];
const LIKE_A_KEY = ['key', 'keys', 'contact', 'topic', 'door', 'sensor', 'zone'];

/** Also what a sender may expect a value to set, though only the node can. */
const FIELDS = [
  ...['command', 'state', 'key', 'contact', 'by', 'cameras'],
  ...['camera', 'monitor', 'monitors', 'priority', 'preset', 'reason', 'instruction', 'stopAfter', 'escalateAfter'],
];

/** What came beside the value. */
export interface AlarmEnvelope {
  /** The alarm that a topic or a button stands for. `null` is the one without a key. */
  addressed?: string | null;
  /** These stand in where the value has none. */
  key?: unknown;
  topic?: unknown;
  cameras?: unknown;
}

export interface AlarmRequest {
  command: AlarmCommand;
  /** It was on or off, which speaks of one sensor and never of all. */
  isState: boolean;
  /** `null` is the alarm without a key. */
  key?: string | null;
  /** The key is merely the sender's topic. */
  isTopic?: boolean;
  /** A topic or a button stands for that alarm. */
  isAddressed?: boolean;
  cameras?: Reference[];
  by?: string;
}

function commandIn(input: Input, invert: boolean): Pick<AlarmRequest, 'command' | 'isState'> {
  const given = isRecord(input.value) ? input.take('command') : input.value;
  const state = input.front.alarmNeedsWord ? undefined : onOrOff(given ?? input.take('state'));
  if (state !== undefined) return { command: state === invert ? 'stop' : 'start', isState: true };
  const command = ALARM_COMMANDS.find((word) => word === wordIn(given));
  if (command) return { command, isState: false };
  throw input.notUnderstood(input.front.alarmNeedsWord ? TEXTS.takesAlarmWord() : TEXTS.takesAlarm());
}

function byIn(input: Input, command: AlarmCommand): string | undefined {
  // A stop goes on without it, and the field is then named as unused.
  if (command === 'stop' && !bySchema.safeParse(input.fields.by).success) return undefined;
  const by = input.read('by', bySchema);
  if (by && by.length > LONGEST_NAME) input.front.warn(TEXTS.cutShort({ name: 'by', length: LONGEST_NAME }));
  return by ? excerpt(by, LONGEST_NAME) : undefined;
}

function keyIn(
  input: Input,
  keys: AlarmKeys,
  envelope: AlarmEnvelope,
): Pick<AlarmRequest, 'key' | 'isTopic' | 'isAddressed'> {
  const { addressed, topic } = envelope;
  // In a node that has one alarm, a key is merely named as unused.
  if (!keys.isKeyed && !input.front.refusesOtherDevice) return { key: addressed, isAddressed: true };
  const name = (keys.contacts ? KEY_FIELDS : ['key']).find((each) => input.fields[each] !== undefined);
  const isSame = (a: unknown, b: unknown): boolean => keys.keyFor(String(a)) === keys.keyFor(String(b));
  const own = name === undefined ? envelope.key : input.take(name, isSame);
  if (addressed !== undefined) return { key: addressed, isAddressed: true };
  const isTopic = keys.settings.perTopic && own === undefined && !isBlank(topic);
  return { key: input.check('key', keySchema, isTopic ? topic : own), isTopic };
}

/** A command for one door must not end them all because its key stands in a field that we do not read. */
function refuseStrayKey({ fields }: Input, command: AlarmCommand): void {
  const name = Object.keys(fields).find((each) => !isBlank(fields[each]) && meantBy(each, LIKE_A_KEY) !== undefined);
  if (name !== undefined && !isReport(fields))
    throw new GeviError('BAD_INPUT', TEXTS.keyInOtherField({ name: quoted(name), command }));
}

/** Only the fields that the command uses are checked, so that nothing else can hold a stop back. */
export function readAlarm(value: unknown, keys: AlarmKeys, envelope: AlarmEnvelope, front: Front): AlarmRequest {
  const inputs = keys.settings;
  const input = new Input(value, front, Object.fromEntries(KEY_FIELDS.map((name) => [name, envelope.addressed])));
  const { command, isState } = commandIn(input, inputs.invert);
  const request: AlarmRequest = { command, isState, by: byIn(input, command), ...keyIn(input, keys, envelope) };
  if (keys.isKeyed && request.key === undefined && command !== 'start' && !isState) refuseStrayKey(input, command);
  if (command === 'start' && (inputs.perTopic || inputs.cameras.length === 0)) {
    const given = input.take('cameras') ?? (inputs.perTopic ? envelope.cameras : undefined);
    const cameras = input.check('cameras', camerasSchema, given);
    if (cameras.length > 0) request.cameras = cameras;
  }
  // A sensor sends the same fields with its off as with its on.
  if (isState && command === 'stop') input.markUsed('cameras');
  input.finish(FIELDS);
  return request;
}
