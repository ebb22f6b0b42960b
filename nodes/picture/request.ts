import { z } from 'zod';
import { paramReader } from '../../src/actions/compare';
import { devicesOfKind } from '../../src/actions/device-kinds';
import type { Dialect } from '../../src/actions/format';
import { paramsSchema } from '../../src/actions/params-schema';
import { issue } from '../../src/common/issues';
import { LIMITS } from '../../src/common/limits';
import type { Message } from '../../src/common/messages';
import { momentSchema } from '../../src/common/moments';
import { notUnderstood, wordIn } from '../../src/common/payload';
import { isRecord } from '../../src/common/records';
import { unusedFields } from '../../src/common/unused';
import { amount, choice, EXPECTED_SECONDS, field, flag, isBlank, validate } from '../../src/common/validation';
import { pathSchema } from '../../src/files/read-file';
import type { Reference } from '../../src/inventory/inventory';
import { referenceListSchema, referenceSchema } from '../../src/inventory/references';
import { required, withPayload } from '../../src/common/payload-fields';
import { TEXTS } from './texts';

const seconds = amount(z.number(EXPECTED_SECONDS).min(0).max(LIMITS.clipSeconds).optional(), 's');
const limit = z.number(issue(TEXTS.expectedLimit())).positive(issue(TEXTS.expectedLimit())).optional();

export const settingsSchema = z
  .object({
    command: field(choice(['picture', 'clip']).default('picture')),
    camera: referenceSchema,
    before: seconds,
    after: seconds,
    folder: field(pathSchema.refine((path) => !/\{\w+\}/.test(path), issue(TEXTS.placeholderInFolder())).optional()),
    keepDays: amount(limit, 'd'),
    keepMegabytes: amount(limit),
    passOn: flag(false),
  })
  .refine(({ command, folder }) => command === 'picture' || folder !== undefined, issue(TEXTS.needsFolder()))
  .refine(
    ({ folder, keepDays, keepMegabytes }) => folder !== undefined || (keepDays ?? keepMegabytes) === undefined,
    issue(TEXTS.keepsWithoutFolder()),
  );
export type Settings = z.infer<typeof settingsSchema>;

const requestSchema = z.object({
  cameras: referenceListSchema.refine(({ length }) => length <= LIMITS.alarmCameras, issue(TEXTS.tooManyCameras())),
  at: momentSchema,
  start: momentSchema,
  end: momentSchema,
  before: seconds,
  after: seconds,
});
export type Request = z.infer<typeof requestSchema>;
export const FIELDS = ['camera', ...Object.keys(requestSchema.shape)];

/** Such a field would otherwise give a picture of now, or a clip of another length. */
const LIKE_MOMENT = /^(at|ts|time|timestamp|date|datetime|when|moment|zeit|datum|start|from)$/i;
const LIKE_LENGTH = /^(duration|length|dauer)$/i;

const actionSchema = z.object({ name: z.string(), params: paramsSchema });

/** An inject node's timestamp is no camera. */
const bareCamera = (payload: unknown): unknown =>
  typeof payload === 'number' && payload >= 2 ** 31 ? undefined : payload;

/** The fields of `{ camera, at }`, of an event, an alarm, a recording or an action. */
function fieldsIn(payload: unknown, gevi: unknown, dialect: Dialect): Record<string, unknown> {
  // What another picture node has passed on.
  if (isRecord(gevi) && 'live' in gevi && typeof payload === 'string' && payload.includes('\0'))
    return { cameras: gevi.camera, at: gevi.timestamp };
  if (typeof payload === 'string' && /^\d{4}-\d\d-\d\d[T ]/.test(payload)) return { at: payload };
  if (!isRecord(payload)) {
    const isCamera = typeof payload === 'number' || typeof payload === 'string' || Array.isArray(payload);
    return isCamera ? { cameras: typeof payload === 'string' ? [payload] : bareCamera(payload) } : {};
  }
  const action = actionSchema.safeParse(payload).data;
  if (action)
    return {
      cameras: devicesOfKind(paramReader(action, dialect), 'camera'),
      at: isRecord(gevi) ? gevi.time : undefined,
    };
  const { camera, cameras, at, timestamp, time, startedAt, start, from, end, to, before, after } = payload;
  const given = { cameras: isBlank(camera) ? cameras : [camera].flat(), at, start, end, before, after };
  // Where no camera is named, these words belong to some other pack's trigger.
  if (!('camera' in payload || 'cameras' in payload)) return given;
  const isTimed = [at, timestamp, time, startedAt, start, from].some((each) => each !== undefined);
  if (Object.keys(payload).some((key) => (!isTimed && LIKE_MOMENT.test(key)) || LIKE_LENGTH.test(key)))
    throw notUnderstood(payload, TEXTS.takesMomentAndLength());
  const period = 'from' in payload && 'to' in payload ? { start: start ?? from, end: end ?? to } : {};
  // Whoever an escalation reaches wants to see what has caused the alarm.
  const cause = payload.change === 'escalated' ? startedAt : undefined;
  return { ...given, ...period, at: at ?? cause ?? timestamp ?? time ?? startedAt };
}

export function readRequest(settings: Settings, payload: unknown, gevi: unknown, dialect: Dialect): Request {
  const { camera, before, after, command } = settings;
  const fixed = { cameras: camera === undefined ? undefined : [camera], before, after };
  const fields = withPayload(fixed, fieldsIn(payload, gevi, dialect));
  const request = validate(requestSchema, fields, 'BAD_INPUT', 'msg.payload');
  required(request.cameras[0], 'camera', payload);
  if (command === 'clip' && (request.start === undefined) !== (request.end === undefined))
    throw notUnderstood(payload, TEXTS.takesPeriod());
  if (command === 'picture' && request.at === undefined && request.start === undefined && request.end !== undefined)
    throw notUnderstood(payload, TEXTS.takesMoment());
  return request;
}

/** Nothing if the payload is no cancel. Without a camera it means all, so one that cannot be read is an error. */
export function readCancel(payload: unknown): { cameras: Reference[]; warnings: Message[] } | undefined {
  const fields = isRecord(payload) ? payload : { command: payload };
  if (!['cancel', 'stop'].includes(wordIn(fields.command) ?? '')) return undefined;
  const camera = validate(referenceSchema, fields.camera, 'BAD_INPUT', 'msg.payload.camera');
  const others = validate(referenceListSchema, fields.cameras, 'BAD_INPUT', 'msg.payload.cameras');
  const warnings = unusedFields(fields, ['command', 'camera', 'cameras'], FIELDS);
  return { cameras: camera === undefined ? others : [camera, ...others], warnings };
}
