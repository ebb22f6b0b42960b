import type { z } from 'zod';
import type { DeviceKind } from '../../actions/device-kinds';
import { GeviError } from '../../common/errors';
import { joined, type Phrase } from '../../common/messages';
import { readPayload, showPayload, wordIn } from '../../common/payload';
import { isRecord } from '../../common/records';
import { repeatedKeys } from '../../common/repeated-keys';
import { unusedFields } from '../../common/unused';
import { isBlank, validate } from '../../common/validation';
import { describe, quoted, someOf } from '../../common/wording';
import type { Inventory } from '../../inventory/inventory';
import { referenceSchema } from '../../inventory/references';
import type { Front } from './front';
import { TEXTS } from './texts';

type Fields = Readonly<Record<string, unknown>>;

const NO_FIELDS: Fields = {};

/** An action, an event or the result of a command. Its fields describe that, and it merely triggers the next command. */
export function isReport(fields: Fields): boolean {
  return isRecord(fields.params) || ['severity', 'change', 'confirmed', 'steps'].some((name) => name in fields);
}

/** Whoever gives one of these expects it to count, whatever the command. */
const ALWAYS_MEANT = ['value', 'preset', 'duration', 'timeout', 'seconds', 'ms', 'for', 'delay', 'dauer', 'on_time'];

/** `{ value }` stands for its value. */
export function unwrapped(value: unknown): unknown {
  return isRecord(value) && 'value' in value && Object.keys(value).length === 1 ? value.value : value;
}

/** The value that a front was given for one command. It keeps track of which fields the command has used. */
export class Input {
  readonly value: unknown;
  /** Empty unless the value is an object. */
  readonly fields: Fields;
  private readonly used: string[] = [];
  private bareName: string | undefined;
  private isStop = false;

  constructor(
    given: unknown,
    readonly front: Front,
    /** What a node's settings, a topic or a URL say. It wins over the value. */
    private readonly fixed: Fields = NO_FIELDS,
  ) {
    const value = readPayload(given);
    if (isRecord(value) && value !== given) for (const warning of repeatedKeys(String(given))) front.warn(warning);
    this.value = front.refusesForeignFields ? value : unwrapped(value);
    this.fields = isRecord(this.value) ? this.value : NO_FIELDS;
  }

  /** A value that is a bare number or text stands for that field. */
  standsFor(name: string | undefined): void {
    if (typeof this.value === 'number' || typeof this.value === 'string') this.bareName = name;
  }

  /** Nothing that a stop does not need may hold it back. */
  markAsStop(): void {
    this.isStop = true;
  }

  /** For fields that have been read without `take`. */
  markUsed(...names: string[]): void {
    this.used.push(...names);
  }

  take(name: string, isSame = (a: unknown, b: unknown): boolean => wordIn(a) === wordIn(b)): unknown {
    this.used.push(name);
    const [fixed, given] = [this.fixed[name], name === this.bareName ? this.value : this.fields[name]];
    if (isBlank(fixed)) return given;
    if (!isBlank(given) && !isSame(fixed, given)) this.overrule(name, fixed, given);
    return fixed;
  }

  read<T>(name: string, schema: z.ZodType<T>): T {
    return this.check(name, schema, this.take(name));
  }

  check<T>(name: string, schema: z.ZodType<T>, value: unknown): T {
    return validate(schema, value, 'BAD_INPUT', joined([this.front.words.subject, name], ': '));
  }

  /** A device by its number or name. */
  device(name: string, kind: DeviceKind, inventory: Inventory): number | undefined {
    const numberOf = (value: unknown): number | undefined =>
      inventory.findNumber(kind, referenceSchema.safeParse(value).data ?? '');
    const value = this.take(name, (a, b) => a === b || (numberOf(a) ?? NaN) === numberOf(b));
    // By far the most usual, and the schema would be a third of a switch's cost.
    if (typeof value === 'number' && value >= 0 && (value | 0) === value) return value;
    const reference = this.check(name, referenceSchema, value);
    return reference === undefined ? undefined : inventory.numberOf(kind, reference);
  }

  need<T>(name: string, value: T | undefined): T {
    if (value !== undefined) return value;
    throw new GeviError('BAD_INPUT', this.front.words.missing({ name, payload: showPayload(this.value) }));
  }

  notUnderstood(takes: Phrase): GeviError {
    return new GeviError('BAD_INPUT', this.front.words.notUnderstood({ payload: showPayload(this.value), takes }));
  }

  /** A bare command that the settings overrule merely triggers theirs, which its sender will not expect. */
  doubtWord(commands: readonly string[], chosen: string): void {
    const word = this.bareName === undefined ? wordIn(this.value) : undefined;
    if (word !== undefined && word !== chosen && commands.includes(word)) this.overrule('command', chosen, word);
  }

  /** Tells the front of the fields that are left over. `known` are those that this kind of command can have. */
  finish(known: readonly string[]): void {
    const { fields, front, used } = this;
    const left = Object.keys(fields).filter((name) => !used.includes(name));
    if (left.length === 0) return;
    const foreign = left.filter((name) => !known.includes(name));
    if (front.refusesForeignFields && !this.isStop && foreign.length > 0) {
      const [names, count] = [someOf(foreign.map(quoted)), foreign.length];
      throw new GeviError('BAD_INPUT', TEXTS.foreignFields({ subject: front.words.subject, names, count }));
    }
    if (isReport(fields)) return;
    // Sensors send no `command`, so a value that has one was written for us.
    const isAllForUs = front.namesForeignFields ?? 'command' in fields;
    for (const warning of unusedFields(fields, used, [...known, ...ALWAYS_MEANT], isAllForUs)) front.warn(warning);
  }

  private overrule(name: string, fixed: unknown, given: unknown): void {
    const { front } = this;
    if (front.refusesOtherDevice && !(this.isStop && front.stopsDespiteOtherDevice))
      throw new GeviError('BAD_INPUT', TEXTS.otherDevice({ name, own: describe(fixed), other: describe(given) }));
    if (!isReport(this.fields)) front.warn(TEXTS.overruled({ name, own: describe(fixed) }));
  }
}
