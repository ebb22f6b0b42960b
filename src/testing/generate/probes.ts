// The actions that test one mapping's input: those that must fire it, and those that just must not.
import type { ParamSpec } from '../../actions/catalog-schema';
import { toCommand } from '../../actions/command';
import { valueKey } from '../../actions/compare';
import type { Dialect } from '../../actions/format';
import type { Signature } from '../../actions/signature';
import type { ActionLine, Params, Value } from '../../actions/types';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { describe } from '../../common/wording';
import { TEXTS } from './texts';

export interface Probe {
  action: ActionLine;
  /** It names a device that the site need not have. */
  isUnlisted: boolean;
  note?: Message;
}

const choicesOf = (spec: ParamSpec | undefined): number[] => spec?.choices?.flatMap(({ value }) => value ?? []) ?? [];

/** Two values for a parameter without a filter, so that a filter that is added stops at least one. */
function fillersOf(spec: ParamSpec, position: number): Value[] {
  const choices = choicesOf(spec);
  if (choices.length > 1) return choices;
  if (spec.type === 'bool') return [true, false];
  if (spec.type === 'string') return ['one', 'two'];
  if (spec.type === 'time') return ['2026/01/05 12:00:00,000 GMT+00:00', '2026/01/06 13:00:00,000 GMT+00:00'];
  return typeof spec.default === 'number' ? [spec.default, spec.default + 1] : [position + 1, position + 2];
}

function neighboursOf(value: Value, spec: ParamSpec | undefined, isDevice: boolean): Value[] {
  const key = valueKey(value);
  if (spec?.type === 'bool' || typeof value === 'boolean') return [key === '0'];
  if (choicesOf(spec).length > 1) return choicesOf(spec).filter((choice) => String(choice) !== key);
  if (spec?.type !== 'string' && /^-?\d+$/.test(key)) {
    const near = [BigInt(key) - 1n, BigInt(key) + 1n].filter((number) => number !== -1n);
    return near.map((number) => (Number.isSafeInteger(Number(number)) ? Number(number) : String(number)));
  }
  if (typeof value === 'number' && spec?.type !== 'string') return [value - 1, value + 1];
  return isDevice ? [1] : [`${key}x`, ...(key === '' ? [] : [Array.from(key).slice(0, -1).join('')])];
}

export class Probes {
  private readonly signature: Signature;
  private readonly filters: Params;

  constructor(
    name: string,
    filters: Params,
    private readonly dialect: Dialect,
  ) {
    this.signature = dialect.catalog.signatureOf(name, dialect.product);
    this.filters = Object.fromEntries(
      Object.entries(filters).map(([key, value]) => [this.signature.keyOf(key), value]),
    );
  }

  /** None if the filters cannot be written as action text. */
  hits(): Probe[] {
    const first = this.probe(0, {});
    const second = this.probe(1, {}, TEXTS.otherValues());
    return first ? [first, ...(second && second.action.text !== first.action.text ? [second] : [])] : [];
  }

  /** Each fails one filter, by as little as possible. */
  misses(): Probe[] {
    const { signature } = this;
    return Object.entries(this.filters).flatMap(([param, value]) => {
      const position = signature.positionOf(param) ?? -1;
      const isDevice = signature.deviceKinds[position] !== undefined;
      const note = TEXTS.differs({ param, value: describe(value) });
      return neighboursOf(value, signature.params[position], isDevice).flatMap(
        (neighbour) => this.probe(0, { [param]: neighbour }, note) ?? [],
      );
    });
  }

  private probe(filler: number, changed: Params, note?: Message): Probe | undefined {
    const { signature, filters } = this;
    const free = signature.params.map((spec, at): [string, Value] => [
      signature.keyAt(at),
      fillersOf(spec, at)[filler] ?? null,
    ]);
    const params = { ...Object.fromEntries(free), ...filters, ...changed };
    const isUnlisted = signature.keys.some(
      (key, at) => signature.deviceKinds[at] !== undefined && (!(key in filters) || key in changed),
    );
    try {
      return { action: toCommand({ name: signature.name, params }, this.dialect), isUnlisted, note };
    } catch (error) {
      // Such as a neighbour beyond the range of its type.
      if (error instanceof GeviError) return undefined;
      throw error;
    }
  }
}
