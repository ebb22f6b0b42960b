import { GeviError } from './errors';
import { showPayload } from './payload';
import { isRecord } from './records';
import { TEXTS } from './texts';
import { isBlank } from './validation';

/**
 * Fields set in the editor, with the empty ones read from the payload. A payload that is a bare number or text
 * stands for the field `bare`.
 */
export function withPayload(fixed: object, payload: unknown, bare?: string): Record<string, unknown> {
  const isBare = typeof payload === 'number' || typeof payload === 'string';
  const fields: Record<string, unknown> = isRecord(payload) ? { ...payload } : {};
  if (isBare && bare !== undefined) fields[bare] = payload;
  for (const [name, value] of Object.entries(fixed)) if (!isBlank(value)) fields[name] = value;
  return fields;
}

export function required<T>(value: T | undefined, name: string, payload: unknown): T {
  if (value !== undefined) return value;
  throw new GeviError('BAD_INPUT', TEXTS.missingField({ name, payload: showPayload(payload) }));
}
