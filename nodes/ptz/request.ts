import { z } from 'zod';
import { PTZ_COMMANDS } from '../../src/actions/ptz-commands';
import { choice, field, numeric, validate } from '../../src/common/validation';
import type { Inventory } from '../../src/inventory/inventory';
import { referenceSchema } from '../../src/inventory/references';
import type { PtzRequest } from '../../src/control/ptz/ptz';
import { required, withPayload } from '../common/payload-fields';

const milliseconds = z.number('expected milliseconds').min(1).max(3_600_000);
const deflection = numeric(z.number().min(-100).max(100).default(0));

const fields = {
  camera: referenceSchema,
  command: field(choice(PTZ_COMMANDS).optional()),
  speed: numeric(z.number().min(1).max(100).optional()),
  preset: numeric(
    z.union([z.int().min(1).max(255), z.string()], 'expected a number from 1 to 255 or a name').optional(),
  ),
  duration: numeric(milliseconds.optional()),
};

export const settingsSchema = z.object({ ...fields, maxMove: numeric(milliseconds.default(5000)) });
const requestSchema = z.object({ ...fields, pan: deflection, tilt: deflection, zoom: deflection });

type Settings = z.infer<typeof settingsSchema>;

/** The one field that a bare payload can stand for. */
function openField({ camera, command, preset }: Settings): string | undefined {
  if (camera === undefined) return command && 'camera';
  if (command === undefined) return 'command';
  return command.endsWith('_preset') && preset === undefined ? 'preset' : undefined;
}

export function readRequest(
  settings: Settings,
  payload: unknown,
  inventory: Inventory,
): { camera: number; request: PtzRequest } {
  const given = validate(
    requestSchema,
    withPayload(settings, payload, openField(settings)),
    'BAD_INPUT',
    'msg.payload',
  );
  const camera = inventory.numberOf('camera', required(given.camera, 'camera'));
  const command = required(given.command, 'command');
  const { speed = 50, duration: limitMs = settings.maxMove, pan, tilt, zoom } = given;
  switch (command) {
    case 'stop':
    case 'home':
      return { camera, request: { command } };
    case 'move':
      return { camera, request: { command, pan, tilt, zoom, limitMs } };
    case 'goto_preset':
    case 'save_preset':
    case 'clear_preset':
      return { camera, request: { command, preset: inventory.presetNumber(camera, required(given.preset, 'preset')) } };
    default:
      return { camera, request: { command, speed, limitMs } };
  }
}
