import { z } from 'zod';
import { ENCODINGS } from '../../common/encodings';
import { GeviError, within } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { isRecord } from '../../common/records';
import { unusedFields } from '../../common/unused';
import { validate } from '../../common/validation';
import { describe } from '../../common/wording';
import { TOO_DEEP } from '../codec/errors';
import { labelOf, showPath, type Path } from '../paths';
import { TEXTS } from '../texts';
import { folder, MOST_TRAILING_ZEROS, NO_PADDING, ROOT_NAME, type Entry, type SetFile } from '../tree';
import { leafOfType, VALUE_TYPES } from '../values';
import { FORMAT, VERSION } from './lossless-writer';
import { hexSchema, typeCodeSchema, widthSchema } from './opaque';

const bytesSchema = hexSchema.transform((hex) => Buffer.from(hex, 'hex')).optional();
const named = { name: z.string(), rawName: bytesSchema, _metadata: z.unknown().optional() };

const folderSchema = z.strictObject({ ...named, entries: z.array(z.unknown()) });
const leafSchema = z.discriminatedUnion('type', [
  z.strictObject({ ...named, type: z.enum(VALUE_TYPES), value: z.unknown(), raw: bytesSchema }),
  z.strictObject({
    ...named,
    type: z.literal('opaque'),
    value: hexSchema,
    typeCode: typeCodeSchema,
    width: widthSchema,
  }),
]);

const documentSchema = z.object({
  encoding: z.enum(ENCODINGS).default('utf-8'),
  padding: z
    .strictObject({
      leadingZero: z.boolean(),
      zeroAfterCount: z.boolean(),
      trailingZeros: z.int().min(0).max(MOST_TRAILING_ZEROS),
    })
    .default({ ...NO_PADDING }),
  entries: z.array(z.unknown()),
});

const FIELDS = ['format', 'version', ...Object.keys(documentSchema.shape)];

export function isLossless(json: unknown): json is Record<string, unknown> {
  return isRecord(json) && json.format === FORMAT;
}

function readLeaf(json: unknown): Entry {
  const leaf = validate(leafSchema, json, 'BAD_FILE', TEXTS.theEntry());
  const { name, rawName } = leaf;
  if (leaf.type === 'opaque') {
    return {
      type: 'opaque',
      name,
      value: leaf.value,
      typeCode: leaf.typeCode,
      width: leaf.width,
      ...(rawName && { rawName }),
    };
  }
  return {
    ...leafOfType(name, leaf.type, leaf.value),
    ...(leaf.raw && { raw: leaf.raw }),
    ...(rawName && { rawName }),
  };
}

function readEntries(list: unknown[], path: Path): Entry[] {
  if (list.length > 0 && path.length >= LIMITS.setLevels)
    throw new GeviError('LIMIT_EXCEEDED', TOO_DEEP.at(showPath(path)));
  const occurrences = new Map<string, number>();
  return Array.from(list, (json, index) => {
    const name = isRecord(json) && typeof json.name === 'string' ? json.name : `(#${index + 1})`;
    occurrences.set(name, (occurrences.get(name) ?? 0) + 1);
    const label = labelOf(name, occurrences.get(name));
    const here = [...path, label];
    if (!isRecord(json) || !('entries' in json))
      return within(
        () => showPath(here),
        () => readLeaf(json),
      );
    const { entries, rawName } = within(
      () => showPath(here),
      () => validate(folderSchema, json, 'BAD_FILE', TEXTS.theFolder()),
    );
    return { ...folder(name, readEntries(entries, here)), ...(rawName && { rawName }) };
  });
}

export function fromLossless(json: Record<string, unknown>): SetFile {
  if (Number(json.version) !== VERSION) {
    throw new GeviError('BAD_FILE', TEXTS.otherVersion({ given: describe(json.version), version: VERSION }));
  }
  const { encoding, padding, entries } = validate(documentSchema, json, 'BAD_FILE', TEXTS.theJson());
  return {
    root: folder(ROOT_NAME, readEntries(entries, [])),
    padding,
    encoding,
    warnings: unusedFields(json, FIELDS, FIELDS),
  };
}
