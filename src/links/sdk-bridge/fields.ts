import { GeviError } from '../../common/errors';
import type { Phrase } from '../../common/messages';
import { isList, isRecord } from '../../common/records';
import { quoted } from '../../common/wording';
import type { Field } from './proto-folder';
import { TEXTS } from './texts';

export type ProtoMessage = Record<string, unknown>;

const plain = (name: string): string => name.replaceAll('_', '').toLowerCase();

/** `names` are alternatives, with spaces between them. */
export function fieldNamed(fields: Field[], names: string): Field | undefined {
  return names.split(' ').flatMap((name) => fields.filter((field) => plain(field.name) === plain(name)))[0];
}

/** Reads a decoded message by field name, whatever its case and underscores. */
export function valueIn(message: unknown, names: string): unknown {
  const entries = isRecord(message) ? Object.entries(message) : [];
  return names.split(' ').flatMap((name) => entries.filter(([key]) => plain(key) === plain(name)))[0]?.[1];
}

export function textIn(message: unknown, names: string): string {
  const value = valueIn(message, names);
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

export function listIn(message: unknown, names: string): unknown[] {
  const value = valueIn(message, names);
  return isList(value) ? value : [];
}

export function noField(what: Phrase): GeviError {
  return new GeviError('NOT_SUPPORTED', TEXTS.noField({ what }));
}

/** The value in the field's type. Protobuf would silently turn what does not fit into 0. */
export function asFieldValue(field: Field, value: string | number | boolean): unknown {
  const number = typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;
  if (field.shape === 'one' && field.kind === 'text') return String(value);
  if (field.shape === 'one' && field.kind === 'bool' && typeof value === 'boolean') return value;
  if (field.shape === 'one' && (field.kind === 'number' || field.kind === 'enum') && typeof number !== 'string')
    return Number(number);
  throw new GeviError('NOT_SUPPORTED', TEXTS.wrongFieldType({ field: quoted(field.name), type: typeof value }));
}
