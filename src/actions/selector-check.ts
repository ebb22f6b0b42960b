import type { Message } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { describe, quoted } from '../common/wording';
import type { Selector } from './action-index';
import { lookupKey, scalarsOf, type Filter, type Scalar } from './filters';
import type { Dialect } from './format';
import { parseNamePatterns } from './name-patterns';
import type { Signature } from './signature';
import { TEXTS } from './texts';

const NUMBER_TYPES = ['int', 'int32', 'int64', 'double'];

function valueProblem(signature: Signature, position: number, value: Scalar): Message | undefined {
  const { type = '', name = '' } = signature.params[position] ?? {};
  const isOnOrOff = type === 'bool' || (name === 'State' && signature.deviceKinds.includes('contact'));
  const isNumber = /^-?[\d.]+(e[+-]?\d+)?$/i.test(lookupKey(typeof value === 'string' ? value.trim() : value));
  // A device may go by its name, which only the inventory can check.
  if (isNumber || signature.deviceKinds[position] || !(isOnOrOff || NUMBER_TYPES.includes(type))) return undefined;
  const never = isOnOrOff ? TEXTS.neverOnOrOff : TEXTS.neverNumber;
  return never({ param: signature.keyAt(position), action: signature.name, value: describe(value) });
}

function problemWith(signature: Signature, { param, op, value }: Filter): Message | undefined {
  const position = signature.positionOf(param);
  if (position === undefined || position >= signature.params.length) {
    const { name, keys } = signature;
    const others = keys.length > 0 ? TEXTS.itHas({ params: keys.join(', ') }) : undefined;
    return TEXTS.unknownParam({ action: name, param: quoted(param) }).and(didYouMean(param, keys) ?? others);
  }
  const values = op === 'in' ? scalarsOf(value) : op === 'eq' ? [value].flat() : [];
  return values.map((each) => valueProblem(signature, position, each)).find(Boolean);
}

/** Why a selector cannot match. Only complete signatures tell, and only where none of its actions could. */
export function whyNoMatch({ action, filters }: Selector, { catalog, product }: Dialect): Message | undefined {
  const problems = parseNamePatterns(action).map((name) => {
    const signature = catalog.find(name, product);
    return signature?.complete ? filters.map((filter) => problemWith(signature, filter)).find(Boolean) : undefined;
  });
  return problems.every(Boolean) ? TEXTS.cannotMatch({ problem: problems[0] ?? '' }) : undefined;
}
