import { z } from 'zod';
import { issue } from '../../common/issues';
import { isRecord } from '../../common/records';
import { validate } from '../../common/validation';
import { TEXTS } from '../texts';
import { TYPE_CODES, WIDTHS, type Opaque, type Width } from '../tree';

const OBSERVED_TYPES: number[] = [TYPE_CODES.folder, TYPE_CODES.bool, TYPE_CODES.int32, TYPE_CODES.string];

export const hexSchema = z
  .string()
  .regex(/^[\da-f]*$/i, issue(TEXTS.expectedHex()))
  .toLowerCase();
export const widthSchema = z.literal(WIDTHS);
export const typeCodeSchema = z
  .int()
  .min(0)
  .max(255)
  .refine((code) => !OBSERVED_TYPES.includes(code), issue(TEXTS.knownType()));

const plainSchema = z.strictObject({ _typeCode: typeCodeSchema, _width: widthSchema, _hex: hexSchema });

export function opaqueToPlain({ typeCode, width, value }: Opaque): { _typeCode: number; _width: Width; _hex: string } {
  return { _typeCode: typeCode, _width: width, _hex: value };
}

/** Throws if `value` is meant as an opaque entry but is malformed. It would otherwise pass for a folder. */
export function checkOpaque(value: unknown): void {
  if (isRecord(value) && Object.keys(plainSchema.shape).filter((key) => key in value).length > 1)
    validate(plainSchema, value, 'BAD_EDIT', TEXTS.theEntry());
}

export function opaqueFromPlain(name: string, value: unknown): Opaque | undefined {
  const plain = isRecord(value) && '_hex' in value ? plainSchema.safeParse(value).data : undefined;
  return plain && { type: 'opaque', name, value: plain._hex, typeCode: plain._typeCode, width: plain._width };
}
