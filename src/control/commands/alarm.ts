import { z } from 'zod';
import { GeviError } from '../../common/errors';
import { issue } from '../../common/issues';
import { LIMITS } from '../../common/limits';
import { onOrOff, wordIn } from '../../common/payload';
import { isRecord } from '../../common/records';
import { amount, EXPECTED_SECONDS, isBlank } from '../../common/validation';
import { meantBy } from '../../common/unused';
import { quoted } from '../../common/wording';
import type { Reference } from '../../inventory/inventory';
import { presetSchema, referenceListSchema } from '../../inventory/references';
import { ALARM_COMMANDS, keyOf } from '../alarms/state';
import type { AlarmKeys } from './alarm-keys';
import { authorIn, textIn, textSchema } from './author';
import type { Front } from './front';
import { Input, isReport } from './input';
import { TEXTS } from './texts';

const USUAL_BYPASS_SECONDS = 8 * 3600;
const WORDS = [...ALARM_COMMANDS, 'bypass', 'unbypass'] as const;

const keySchema = textSchema.pipe(z.string().min(1, issue(TEXTS.emptyKey())).max(200)).nullish();
const forSchema = amount(
  z
    .number(EXPECTED_SECONDS)
    .positive()
    .max(LIMITS.bypassSeconds, issue(TEXTS.bypassTooLong()))
    .default(USUAL_BYPASS_SECONDS),
  's',
);
const camerasSchema = referenceListSchema.refine(
  ({ length }) => length <= LIMITS.alarmCameras,
  issue(TEXTS.tooManyCameras()),
);

/** The first that is there gives the key. Only a node with contacts takes the last two. */
const KEY_FIELDS = ['key', 'contact', 'name'];
const LIKE_A_KEY = ['key', 'keys', 'contact', 'topic', 'door', 'sensor', 'zone'];

/** Also what a sender may expect a value to set, though only the node can. */
const FIELDS = [
  ...['command', 'state', 'key', 'contact', 'by', 'cameras', 'for'],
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
  command: (typeof WORDS)[number];
  /** It was on or off, which speaks of one sensor and never of all. */
  isState: boolean;
  /** `null` is the alarm without a key. */
  key?: string | null;
  /** The key is merely the sender's topic. */
  isTopic?: boolean;
  /** A topic or a button stands for that alarm. */
  isAddressed?: boolean;
  /** A start whose source will also tell of its end, or that end. A command in words is neither. */
  isCause?: boolean;
  /** Any alarm of the server. */
  id?: string;
  /** The run as the sender saw it. */
  seen?: { startedAt: number; retriggers: number };
  cameras?: Reference[];
  preset?: number | string;
  instruction?: string;
  /** Of a bypass. */
  forMs?: number;
  by?: string;
  reason?: string;
}

function commandIn(input: Input, invert: boolean): Pick<AlarmRequest, 'command' | 'isState' | 'isCause'> {
  const given = isRecord(input.value) ? input.take('command') : input.value;
  const state = input.front.alarmNeedsWord ? undefined : onOrOff(given ?? input.take('state'));
  if (state !== undefined) return { command: state === invert ? 'stop' : 'start', isState: true, isCause: true };
  const command = WORDS.find((word) => word === wordIn(given));
  if (command) return { command, isState: false };
  throw input.notUnderstood(input.front.alarmNeedsWord ? TEXTS.takesAlarmWord() : TEXTS.takesAlarm());
}

/** An alarm's output that is passed on to another node has an `id` too, and means that node's alarm. */
function idIn(input: Input, { command, isState }: AlarmRequest, { addressed }: AlarmEnvelope): string | undefined {
  const { id } = input.fields;
  if (isState || command === 'start' || addressed !== undefined || isReport(input.fields)) return undefined;
  if (typeof id !== 'string' || isBlank(id)) return undefined;
  // A row of the list of alarms may come back whole.
  input.markUsed('id', ...('priority' in input.fields ? Object.keys(input.fields) : []));
  if (keySchema.safeParse(input.fields.key).data === keyOf(id)) input.markUsed('key');
  return id;
}

function runIn(input: Input, { command, id }: AlarmRequest, { addressed }: AlarmEnvelope): AlarmRequest['seen'] {
  const { startedAt, retriggers } = input.fields;
  const isOfOneRun = (command === 'acknowledge' || command === 'stop') && (id ?? addressed) !== undefined;
  if (!isOfOneRun || typeof startedAt !== 'number' || isReport(input.fields)) return undefined;
  input.markUsed('startedAt');
  if (typeof retriggers !== 'number') return { startedAt, retriggers: 0 };
  input.markUsed('retriggers');
  return { startedAt, retriggers };
}

/** A bad one is named as unused, since it must not keep the alarm from starting. */
function detailsIn(input: Input): Pick<AlarmRequest, 'preset' | 'instruction'> {
  if (isReport(input.fields)) return {};
  const preset = presetSchema.safeParse(input.fields.preset).data;
  if (preset !== undefined) input.markUsed('preset');
  return { preset, instruction: textIn(input, 'instruction', LIMITS.instructionLength, true) };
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
function refuseStrayKey({ fields }: Input, command: string): void {
  const name = Object.keys(fields).find((each) => !isBlank(fields[each]) && meantBy(each, LIKE_A_KEY) !== undefined);
  if (name !== undefined && !isReport(fields))
    throw new GeviError('BAD_INPUT', TEXTS.keyInOtherField({ name: quoted(name), command }));
}

/** Only the fields that the command uses are checked, so that nothing else can hold a stop back. */
export function readAlarm(value: unknown, keys: AlarmKeys, envelope: AlarmEnvelope, front: Front): AlarmRequest {
  const inputs = keys.settings;
  const input = new Input(value, front, Object.fromEntries(KEY_FIELDS.map((name) => [name, envelope.addressed])));
  const request: AlarmRequest = commandIn(input, inputs.invert);
  const { command, isState } = request;
  Object.assign(request, authorIn(input, command === 'stop' ? 'both' : command === 'start' ? 'reason' : 'none'));
  request.id = idIn(input, request, envelope);
  const seen = runIn(input, request, envelope);
  if (seen) request.seen = seen;
  Object.assign(
    request,
    request.id === undefined ? keyIn(input, keys, envelope) : { key: keyOf(request.id), isAddressed: true },
  );
  if (keys.isKeyed && request.key === undefined && command !== 'start' && !isState) refuseStrayKey(input, command);
  if (command === 'bypass') request.forMs = Math.ceil(1000 * input.read('for', forSchema));
  if (command === 'start') Object.assign(request, detailsIn(input));
  if (command === 'start' && (inputs.perTopic || inputs.cameras.length === 0)) {
    const given = input.take('cameras') ?? (inputs.perTopic ? envelope.cameras : undefined);
    const cameras = input.check('cameras', camerasSchema, given);
    if (cameras.length > 0) request.cameras = cameras;
  }
  // A sensor sends the same fields with its off as with its on.
  if (isState && command === 'stop') input.markUsed('cameras', 'preset', 'instruction');
  input.finish(FIELDS);
  return request;
}
