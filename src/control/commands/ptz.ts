import { z } from 'zod';
import { DIRECTIONS, PTZ_COMMANDS, type Direction } from '../../actions/ptz-commands';
import { GeviError } from '../../common/errors';
import { mayMeanOff, onOrOff, wordIn } from '../../common/payload';
import { isRecord } from '../../common/records';
import {
  amount,
  choice,
  EXPECTED_MILLISECONDS,
  EXPECTED_NUMBER,
  field,
  numeric,
  validate,
} from '../../common/validation';
import type { Inventory } from '../../inventory/inventory';
import { presetSchema, referenceSchema } from '../../inventory/references';
import type { Receipt } from '../../links/link';
import { sendAll } from '../../site/send-all';
import type { Cause } from '../../site/traffic';
import type { Control } from '../control';
import type { PtzRequest } from '../ptz/ptz';
import type { Front } from './front';
import { Input } from './input';
import { TEXTS } from './texts';

const USUAL_LIMIT_MS = 5000;
const milliseconds = z.number(EXPECTED_MILLISECONDS).min(1).max(3_600_000);

const fields = {
  camera: referenceSchema,
  command: field(choice(PTZ_COMMANDS).optional()),
  speed: amount(z.number().min(1).max(100).optional()),
  preset: presetSchema,
  duration: amount(milliseconds.optional(), 'ms'),
};

export const ptzSettingsSchema = z.object({ ...fields, maxMove: amount(milliseconds.default(USUAL_LIMIT_MS), 'ms') });
type Settings = Partial<z.infer<typeof ptzSettingsSchema>>;

const deflection = numeric(z.number(EXPECTED_NUMBER).optional());
const stickSchema = z.object({ x: deflection, y: deflection });
const moveSchema = z.object({
  ...stickSchema.shape,
  pan: deflection,
  tilt: deflection,
  zoom: deflection,
  vector: stickSchema.nullish(),
});
const DEFLECTIONS = Object.keys(moveSchema.shape);
const FIELDS = [...Object.keys(fields), ...DEFLECTIONS];

export interface PtzCommand {
  cameras: readonly number[];
  request: PtzRequest;
}

const isDirection = (command: string | undefined): command is Direction => Object.hasOwn(DIRECTIONS, command ?? '');
const hasDeflection = ({ fields: given }: Input): boolean => DEFLECTIONS.some((name) => given[name] !== undefined);

/** The one field that a bare value can stand for. */
function openField({ camera, command, preset }: Settings): string | undefined {
  if (camera === undefined) return command && 'camera';
  if (command === undefined) return 'command';
  return command.endsWith('_preset') && preset === undefined ? 'preset' : undefined;
}

/** A released button ends its own direction only. Where the command calls a position, off is a trigger like any other. */
function stopIn(input: Input, { command: own }: Settings): PtzRequest | undefined {
  const asked = wordIn(isRecord(input.value) ? input.fields.command : input.value);
  if (asked === 'stop') return { command: 'stop' };
  const command = own ?? asked;
  const isOff = mayMeanOff(input.value) && !hasDeflection(input);
  if (isDirection(command) && (isOff || wordIn(input.fields.speed) === '0')) {
    input.markUsed('speed');
    return { command: 'release', direction: command };
  }
  const isCommand = PTZ_COMMANDS.some((each) => each === asked);
  return isOff && (own === 'move' || (own === undefined && !isCommand)) ? { command: 'stop' } : undefined;
}

const limitIn = (input: Input, { maxMove }: Settings): number =>
  input.read('duration', fields.duration) ?? maxMove ?? USUAL_LIMIT_MS;

function moveIn(input: Input, fixed: Settings): PtzRequest {
  const { value, front } = input;
  const isEmpty = isRecord(value) && Object.keys(value).every((name) => name in fields);
  if (!hasDeflection(input) && (!isEmpty || front.refusesEmptyMove)) throw input.notUnderstood(TEXTS.takesMove());
  const { vector, ...given } = validate(moveSchema, value, 'BAD_INPUT', front.words.subject);
  const stick = vector ?? given;
  const isBlank = [given.pan, given.tilt, given.zoom, stick.x, stick.y].every((speed) => speed === undefined);
  if ((vector && vector.x === undefined && vector.y === undefined) || (isBlank && front.refusesEmptyMove))
    throw input.notUnderstood(TEXTS.takesMove());
  const speedOf = (axis: 'pan' | 'tilt' | 'zoom', side?: 'x' | 'y'): number => {
    const usesStick = side !== undefined && given[axis] === undefined;
    const name = usesStick ? (vector ? 'vector' : side) : axis;
    const speed = usesStick ? Math.round((stick[side] ?? 0) * 100) : (given[axis] ?? 0);
    input.markUsed(name);
    if (Math.abs(speed) > 100) front.warn(TEXTS.pastRange({ name, limit: usesStick ? 1 : 100 }));
    return Math.max(-100, Math.min(100, speed));
  };
  const [pan, tilt, zoom] = [speedOf('pan', 'x'), speedOf('tilt', 'y'), speedOf('zoom')];
  const isCentred = pan === 0 && tilt === 0 && zoom === 0;
  if (!isCentred) return { command: 'move', pan, tilt, zoom, limitMs: limitIn(input, fixed) };
  input.markAsStop();
  input.markUsed('duration');
  return front.centreStopsCamera ? { command: 'stop' } : { command: 'move', pan, tilt, zoom, limitMs: USUAL_LIMIT_MS };
}

function requestIn(input: Input, camera: number, fixed: Settings, inventory: Inventory): PtzRequest {
  const given = input.read('command', fields.command) ?? (hasDeflection(input) ? 'move' : undefined);
  const command = input.need('command', given);
  input.doubtWord(PTZ_COMMANDS, command);
  if (command === 'stop' || command === 'home') return { command };
  const isDestructive = command === 'save_preset' || command === 'clear_preset';
  if (isDestructive && 'command' in input.fields && mayMeanOff(input.value))
    throw new GeviError('BAD_INPUT', TEXTS.offForPreset({ command }));
  if (command !== 'move' && !isDirection(command))
    return {
      command,
      preset: inventory.presetNumber(camera, input.need('preset', input.read('preset', presetSchema))),
    };
  if (command === 'move') return moveIn(input, fixed);
  return { command, speed: input.read('speed', fields.speed) ?? 50, limitMs: limitIn(input, fixed) };
}

/** `lastMoved` is what a stop without a camera means. Only the fields that the command uses are checked. */
export function readPtz(
  value: unknown,
  fixed: Settings,
  inventory: Inventory,
  front: Front,
  lastMoved: () => readonly number[] = () => [],
): PtzCommand {
  const input = new Input(value, front, fixed);
  const stop = stopIn(input, fixed);
  if (stop) {
    input.markAsStop();
    input.markUsed('command');
  } else input.standsFor(openField(fixed));
  const camera = input.device('camera', 'camera', inventory);
  const moved = camera === undefined && (stop ?? fixed.command === 'stop') ? lastMoved() : [];
  const [first = input.need('camera', camera)] = moved;
  const request = stop ?? requestIn(input, first, fixed, inventory);
  // A button's own state has told a press from a release.
  if (stop ?? !front.refusesForeignFields)
    input.markUsed(...['state', 'value'].filter((name) => onOrOff(input.fields[name]) === !stop));
  input.finish(FIELDS);
  return { cameras: moved.length > 0 ? moved : [first], request };
}

/** `owner` can later end its own moves, with `Ptz.release`. */
export async function carryOutPtz(
  { ptz }: Pick<Control, 'ptz'>,
  { cameras, request }: PtzCommand,
  owner: object,
  cause: Cause,
): Promise<Receipt> {
  const receipts = await sendAll([...cameras], (camera) => ptz.steer(camera, request, owner, cause));
  return { confirmed: receipts.every(({ confirmed }) => confirmed) };
}
