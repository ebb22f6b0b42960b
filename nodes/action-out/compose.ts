import type { Origin } from '../../src/actions/command';
import { readAction, type ActionInput } from '../../src/actions/format';
import { parseLine, recognizeLine } from '../../src/actions/parse';
import type { Signature } from '../../src/actions/signature';
import { straighten } from '../../src/actions/syntax';
import type { ActionLine } from '../../src/actions/types';
import { typedAction } from '../../src/actions/typed-text';
import { Spelled } from '../../src/actions/write-value';
import type { Message } from '../../src/common/messages';
import { notUnderstood, onOrOff, readPayload, wordIn } from '../../src/common/payload';
import { isBlank } from '../../src/common/validation';
import { isList, isRecord } from '../../src/common/records';
import { unusedFields } from '../../src/common/unused';
import { quoted } from '../../src/common/wording';
import { isReport } from '../../src/control/commands/input';
import type { ActionOutSettings } from '../../src/mappings/flows/node-settings';
import { readEach } from '../../src/site/send-all';
import type { Traffic } from '../../src/site/traffic';
import { originOf, type Msg } from '../common/msgs';
import type { RowValues } from './row-values';
import { TEXTS } from './texts';

export type Writer = Pick<Traffic, 'dialect' | 'prepare'>;

type Entries = [string, unknown][];
type Warn = (warning: Message) => void;

const plainOf = (value: unknown): unknown => (value instanceof Spelled ? value.value : value);
const differ = (a: unknown, b: unknown): boolean => !isBlank(a) && wordIn(plainOf(a)) !== wordIn(plainOf(b));

/** Names the values of `given` that a later one of the same parameter replaces, there or in `winners`. */
function warnOfReplaced(signature: Signature, given: Entries, winners: Entries, warn: Warn): void {
  const idOf = (name: string): string => signature.keyOf(name).toLowerCase();
  const lastOf = (entries: Entries): Map<string, unknown> =>
    new Map(entries.filter(([, value]) => value !== undefined).map(([name, value]) => [idOf(name), value]));
  const [own, won] = [lastOf(given), lastOf(winners)];
  for (const [name, value] of given) {
    const isOverruled = won.has(idOf(name));
    if (differ(value, (isOverruled ? won : own).get(idOf(name))))
      warn(TEXTS[isOverruled ? 'overruled' : 'twice']({ name: quoted(name) }));
  }
}

/** The editor's rows win, whatever spelling of a parameter's name each uses. */
function merge(signature: Signature, offered: Entries, rows: RowValues): Record<string, unknown> {
  const merged = new Map<string, [string, unknown]>();
  const idOf = (name: string): string => signature.keyOf(name).toLowerCase();
  for (const [name, value] of offered) merged.set(idOf(name), [signature.keyOf(name), value]);
  for (const [name, value] of rows) {
    if (value !== undefined) merged.set(idOf(name), [signature.keyOf(name), value]);
    else if (!merged.has(idOf(name))) merged.set(idOf(name), [signature.keyOf(name), blankFor(name, signature)]);
  }
  return Object.fromEntries(merged.values());
}

/** A row that neither the editor nor the payload fills is empty text, unless it is known to be something else. */
function blankFor(name: string, signature: Signature): string | undefined {
  const type = signature.params[signature.positionOf(name) ?? -1]?.type;
  return type === undefined || type === 'string' ? '' : undefined;
}

/** Makes the commands for a msg: what the editor sets wins, and the payload fills the rest. */
export class Composer {
  /** The editor's action, which may be written out as text with its values. */
  private readonly fixed: ActionLine | undefined;

  constructor(
    private readonly traffic: Writer,
    private readonly settings: ActionOutSettings,
    private readonly warn: Warn = () => undefined,
  ) {
    const { product, catalog } = traffic.dialect;
    this.fixed = settings.action === '' ? undefined : parseLine(typedAction(settings.action), product, catalog);
  }

  commandsFor(msg: Msg, rows: RowValues): ActionLine[] {
    const { fixed } = this;
    if (!fixed)
      return readEach(readPayload(msg.payload), (item) => this.fromPayload(this.actionIn(item), rows, originOf(msg)));
    const payload = this.settings.ignorePayload ? undefined : readPayload(msg.payload);
    const isListOfParams =
      isList(payload) && payload.length > 0 && payload.every((item) => isRecord(item) && isRecord(item.params));
    const compose = (item: unknown): ActionLine => this.fromEditor(fixed, item, rows, originOf(msg));
    return isListOfParams ? readEach(payload, compose) : [compose(payload)];
  }

  private signatureOf(name: string): Signature {
    return this.traffic.dialect.catalog.signatureOf(name, this.traffic.dialect.product);
  }

  /** A lone word is an action if the catalog has it or it is written like one. `ON` and `open` are more likely a state. */
  private actionIn(item: unknown): unknown {
    const given = readPayload(item);
    const isState = typeof given === 'string' && /^\s*([a-z_]+|[A-Z_]+)\s*$/.test(given);
    const { product, catalog } = this.traffic.dialect;
    if (onOrOff(given) !== undefined || (isState && !catalog.find(given.trim(), product)))
      throw notUnderstood(given, TEXTS.takesAction());
    return typeof given === 'string' ? straighten(given) : given;
  }

  private fromPayload(item: unknown, rows: RowValues, origin: Origin | undefined): ActionLine {
    if (rows.length === 0) return this.traffic.prepare(item, origin);
    const { product, catalog } = this.traffic.dialect;
    const isText = typeof item === 'string';
    const { name, params } = isText ? parseLine(item, product, catalog) : readAction(item, this.traffic.dialect);
    if (!origin) warnOfReplaced(this.signatureOf(name), Object.entries(params), rows, this.warn);
    const action = { name, params: merge(this.signatureOf(name), Object.entries(params), rows) };
    return this.traffic.prepare(action, isText ? { text: item, product, isTyped: true } : origin);
  }

  private fromEditor(fixed: ActionLine, payload: unknown, rows: RowValues, origin: Origin | undefined): ActionLine {
    const signature = this.signatureOf(fixed.name);
    const hasValues = fixed.args.length > 0;
    const offered = hasValues ? Object.entries(fixed.params) : this.offeredBy(payload, signature, rows);
    const action: ActionInput = { name: fixed.name, params: merge(signature, offered, rows) };
    if (isRecord(payload) && !isReport(payload)) this.warnOfUnused(payload, signature, hasValues ? offered : [], rows);
    const isUnfilled =
      offered.length === 0 && rows.every(([, value]) => value === undefined) && !fixed.text.includes('(');
    const needsValues =
      signature.complete && signature.params.some((param) => !param.optional && param.default === undefined);
    const isTrigger = isBlank(payload) || (isRecord(payload) && isRecord(payload.params));
    if (isUnfilled && needsValues && !isTrigger)
      throw notUnderstood(payload, TEXTS.takesValues({ action: fixed.name, keys: signature.keys.join(', ') }));
    return this.traffic.prepare(
      action,
      hasValues ? { text: fixed.text, product: this.traffic.dialect.product, isTyped: true } : origin,
    );
  }

  private warnOfUnused(payload: object, signature: Signature, written: Entries, rows: RowValues): void {
    const known = [...signature.keys, ...rows.map(([name]) => name)];
    const ids = new Set(known.map((name) => signature.keyOf(name).toLowerCase()));
    const meant = Object.entries(payload).filter(([name]) => ids.has(signature.keyOf(name).toLowerCase()));
    warnOfReplaced(signature, meant, [...written, ...rows], this.warn);
    const used = meant.map(([name]) => name);
    for (const warning of unusedFields(payload, used, known)) this.warn(warning);
  }

  /** The payload's values that are meant for this action; it may well be some other action that triggered it. */
  private offeredBy(payload: unknown, signature: Signature, rows: RowValues): Entries {
    const { product, catalog } = this.traffic.dialect;
    const given = typeof payload === 'string' ? recognizeLine(payload, product, catalog) : payload;
    if (!isRecord(given)) return [];
    const isAction = isRecord(given.params);
    const entries = Object.entries(isRecord(given.params) ? given.params : given);
    const name = typeof given.name === 'string' ? given.name : signature.name;
    if (isAction && name.toLowerCase() === signature.name.toLowerCase()) return entries;
    const asked = rows.map(([row]) => row);
    const wanted = new Set(
      [...asked, ...(isAction && asked.length > 0 ? [] : signature.keys)].map((key) =>
        signature.keyOf(key).toLowerCase(),
      ),
    );
    return entries.filter(([key]) => wanted.has(signature.keyOf(key).toLowerCase()));
  }
}
