import { readSyntax, valueOfWord } from '../../actions/syntax';
import { Spelled } from '../../actions/write-value';
import { GeviError } from '../../common/errors';
import { quoted } from '../../common/wording';
import type { ParamRow } from './node-settings';
import { PARAM_TEXTS } from './param-texts';

const EVALUATED_TYPES = new Set<ParamRow['type']>(['date', 'env', 'msg', 'flow', 'global', 'jsonata']);

/** Whether only a running Node-RED can tell the row's value. */
export function isEvaluated({ type }: ParamRow): boolean {
  return EVALUATED_TYPES.has(type);
}

/** Whether the row is left for the payload to fill. */
export function isEmptyRow({ type, value }: ParamRow): boolean {
  return type !== 'date' && (value === undefined || value === null || value === '');
}

function spelled(text: string): Spelled | undefined {
  const [only, ...more] = readSyntax(`x(${text})`).args;
  return only && only.name === undefined && more.length === 0 ? new Spelled(only.value, only.spelling) : undefined;
}

function number(text: string): number | bigint | undefined {
  const value = valueOfWord(text.trim());
  if (typeof value === 'string' && /^-?\d+$/.test(value)) return BigInt(value);
  return typeof value === 'number' ? value : undefined;
}

const READERS: Record<string, [refusal: typeof PARAM_TEXTS.noNumber, read: (text: string) => unknown]> = {
  num: [PARAM_TEXTS.noNumber, number],
  bool: [PARAM_TEXTS.noFlag, (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined)],
  json: [PARAM_TEXTS.noJson, (text): unknown => JSON.parse(text)],
  raw: [PARAM_TEXTS.noRawValue, spelled],
};

/** The value of a row that is neither empty nor evaluated. */
export function constantOf({ name, type, value }: ParamRow): unknown {
  const reader = READERS[type ?? 'str'];
  if (!reader || typeof value !== 'string') return value;
  const [refusal, read] = reader;
  try {
    const constant = read(value);
    if (constant !== undefined) return constant;
  } catch {
    // Reported below, under the parameter's name.
  }
  throw new GeviError('BAD_SETTINGS', refusal({ param: quoted(name), value: quoted(value) }));
}
