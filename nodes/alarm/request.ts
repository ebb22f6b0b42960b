import { z } from 'zod';
import { LIMITS } from '../../src/common/limits';
import { notUnderstood, onOrOff, readPayload, wordIn } from '../../src/common/payload';
import { isRecord } from '../../src/common/records';
import { isBlank, validate } from '../../src/common/validation';
import { excerpt } from '../../src/common/wording';
import { ALARM_COMMANDS, type AlarmCommand } from '../../src/control/alarms/state';
import type { Reference } from '../../src/inventory/inventory';
import { referenceListSchema } from '../../src/inventory/references';
import type { Msg } from '../common/msgs';
import type { Settings } from './settings';

const TAKES = 'on or off (such as true, 1 or "ON"), start, acknowledge or stop, or { command, key, cameras, by }';

const text = z.union([z.string().trim(), z.number().transform(String)], 'expected text or a number');
const keySchema = text.pipe(z.string().min(1, 'is empty; give "*" for all').max(200)).nullish();
const bySchema = text.nullish();
const camerasSchema = referenceListSchema.refine(
  ({ length }) => length <= LIMITS.alarmCameras,
  'more than the limit of 100',
);

export interface AlarmRequest {
  command: AlarmCommand;
  /** It was on or off, which speaks of one sensor and never of all. */
  isState: boolean;
  /** `null` is the alarm without a key. */
  key?: string | null;
  /** The key is merely the msg's topic. */
  isTopic?: boolean;
  cameras?: Reference[];
  by?: string;
}

/** Only the fields that the command uses are checked, so that nothing else can hold a stop back. */
export function readRequest(settings: Settings, msg: Msg): AlarmRequest {
  const { invert, perTopic, contacts } = settings;
  const payload = readPayload(msg.payload);
  const fields = isRecord(payload) ? payload : { command: payload };
  const state = onOrOff(fields.command ?? fields.state);
  const command =
    state === undefined
      ? ALARM_COMMANDS.find((word) => word === wordIn(fields.command))
      : state === invert
        ? 'stop'
        : 'start';
  if (!command) throw notUnderstood(payload, TAKES);

  const by =
    command === 'stop'
      ? bySchema.catch(null).parse(fields.by)
      : validate(bySchema, fields.by, 'BAD_INPUT', 'msg.payload.by');
  const own = [fields.key, ...(contacts.length > 0 ? [fields.contact, fields.name] : []), msg.key].find(
    (each) => each !== undefined,
  );
  const isTopic = perTopic && own === undefined && !isBlank(msg.topic);
  const key = isTopic ? msg.topic : own;
  const takesCameras = command === 'start' && (perTopic || settings.cameras.length === 0);
  const cameras = takesCameras
    ? validate(camerasSchema, fields.cameras ?? (perTopic ? msg.cameras : undefined), 'BAD_INPUT', 'the cameras')
    : [];
  return {
    command,
    isState: state !== undefined,
    isTopic,
    key: perTopic || contacts.length > 0 ? validate(keySchema, key, 'BAD_INPUT', 'the key') : undefined,
    cameras: cameras.length > 0 ? cameras : undefined,
    by: by ? excerpt(by) : undefined,
  };
}
