// The catalog entry for an action, from a real line of it, its code, and the names in a setup.
import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../actions/catalog';
import { allNamesOf, isStoredName, type EntrySpec, type ParamSpec } from '../../actions/catalog-schema';
import { Signature } from '../../actions/signature';
import { isActionName, isParamName, readSyntax, straighten, type Argument } from '../../actions/syntax';
import type { Params, Product } from '../../actions/types';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { didYouMean } from '../../common/nearest';
import { quoted, someOf } from '../../common/wording';
import { isRemark, unpairedAmong } from '../../setup/edits/stored-names';
import { pairingsIn, placeParams, positionsByValue, type Placed, type Positions } from './pairing';
import { TEXTS } from './texts';

export interface Lesson {
  product: Product;
  /** The action's name, or a line of its text. */
  text: string;
  code?: number;
  /** The real names, in the order of the action's text. */
  order?: readonly string[];
  /** Our parameter for a real name. An empty one says that it is none of ours. */
  pairs?: Readonly<Record<string, string>>;
}

/** What a setup shows of the action. */
export interface Usage {
  names: readonly string[];
  /** The values that its mappings match on or send. */
  samples?: readonly Params[];
}

export interface Taught {
  entry: EntrySpec;
  signature: Signature;
  /** Each pairing, so that the user can check it. */
  notes: Message[];
}

function refuse(problem: Message): never {
  throw new GeviError('BAD_INPUT', problem);
}

/** Takes a line as a server sends it, also behind its return value. */
export function readLesson(text: string): { name: string; args?: Argument[]; isInOrder: boolean } {
  const line = straighten(text)
    .trim()
    .replace(/^\d+\s*;\s*/, '');
  if (isActionName(line)) return { name: line, isInOrder: false };
  // A setup's own text starts with @. Its order has not been seen to be the server's.
  return { ...readSyntax(line), isInOrder: !line.startsWith('@') };
}

function withValueType(spec: ParamSpec, arg: Argument | undefined): ParamSpec {
  if (typeof arg?.value !== 'string' || /^\d+$/.test(arg.spelling)) return spec;
  const isOpen = spec.type === undefined || (spec.type.startsWith('int') && !/^\d+$/.test(arg.value));
  return isOpen ? { ...spec, type: arg.spelling.startsWith('"') ? 'string' : 'word' } : spec;
}

class Teacher {
  signature: Signature;
  readonly notes: Message[] = [];

  constructor(
    private readonly known: Signature,
    private readonly pairs: ReadonlyMap<string, string>,
  ) {
    this.signature = known;
  }

  /** A line without names shows how many parameters there are. */
  takeValues(args: readonly Argument[]): void {
    const { params } = this.signature;
    this.arrange(
      args.map((arg, at) => withValueType(params[at] ?? {}, arg)),
      params.slice(args.length),
    );
  }

  /** `names` are all of the action's parameters, in their order. */
  takeOrder(names: readonly string[], args?: readonly Argument[]): void {
    const { params } = this.signature;
    const placed = this.place(names);
    if (!args || names.length === params.length)
      names.forEach((name, at) => {
        if (at < placed.length && !placed.includes(name) && !this.pairs.has(name) && !isRemark(name))
          placed[at] ??= name;
      });
    this.notes.push(...pairingsIn(placed, this.signature));
    const listed = names.map((name, at) => {
      const spec = params[placed.indexOf(name)] ?? (isRemark(name) ? { optional: true } : {});
      return withValueType(this.called(spec, name), args?.[at]);
    });
    const rest = params.filter((_, at) => placed[at] === undefined);
    // Without its device, the nodes could no longer send the action.
    const device = rest.find((spec) => this.signature.deviceKinds[params.indexOf(spec)] && !spec.optional);
    const open = names.filter((name) => !placed.includes(name) && !this.pairs.has(name) && !isRemark(name));
    if (device && open.length > 0) refuse(TEXTS.whichIs({ param: device.name ?? '', names: someOf(open) }));
    this.arrange(listed, rest);
  }

  /** `names` are in no order, and may be only some. */
  takeNames(names: readonly string[], hints?: Positions): void {
    const isAlone = names.length === 1 && this.signature.params.length <= 1 && !this.pairs.has(names[0] ?? '');
    const placed = isAlone && !isRemark(names[0] ?? '') ? [...names] : this.place(names, hints);
    const params = this.signature.params.length > 0 ? this.signature.params : placed.map((): ParamSpec => ({}));
    if (this.signature.params.length > 0) this.notes.push(...pairingsIn(placed, this.signature));
    const isOwn = this.known.entry.product === 'gevisoft';
    const isAsOurs = params.every(({ name }, at) => name !== undefined && name === placed[at]);
    const paired = params.map((spec, at) => {
      const name = placed[at];
      if (name === undefined || isAsOurs) return spec;
      return isOwn
        ? { ...spec, ...(!spec.name && isParamName(name) && { name }), stored: name }
        : this.called(spec, name);
    });
    // A recorder takes parameters by name, so these need no position.
    const others = names.filter(
      (name) => !isOwn && this.pairs.get(name) === '' && this.signature.positionOf(name) === undefined,
    );
    this.use([...paired, ...others.map((name) => ({ name, optional: true }))]);
  }

  private place(names: readonly string[], hints?: Positions): Placed {
    const chosen = new Map([...this.pairs].map(([name, ours]) => [name, this.signature.positionOf(ours) ?? null]));
    return placeParams(names, this.signature, chosen, hints);
  }

  /** A recorder is sent the real name. GeViSoft goes by position, so ours stays for the flows that read it. */
  private called(spec: ParamSpec, name: string): ParamSpec {
    const aliases = spec.aliases?.filter((alias) => alias.toLowerCase() !== name.toLowerCase()) ?? [];
    if (spec.name?.toLowerCase() === name.toLowerCase()) return spec;
    const renames = isParamName(name) && (spec.name === undefined || this.known.entry.product !== 'gevisoft');
    if (!renames) return { ...spec, aliases: [...aliases, name] };
    return { ...spec, name, ...(spec.name !== undefined && { aliases: [...aliases, spec.name] }) };
  }

  private arrange(shown: ParamSpec[], rest: readonly ParamSpec[]): void {
    const missing = rest.filter(({ optional }) => !optional).map(({ name = '' }) => name);
    if (missing.length > 0) this.notes.push(TEXTS.notInLine({ params: someOf(missing) }));
    this.use([...shown, ...rest.map((spec) => ({ ...spec, optional: true }))]);
  }

  /** A name that has been paired anew leaves its old position. */
  private use(params: ParamSpec[]): void {
    const belongsTo = (spec: ParamSpec, name: string | undefined): boolean => {
      const ours = this.pairs.get(name ?? '');
      return ours === undefined || allNamesOf(spec).some((each) => each.toLowerCase() === ours.toLowerCase());
    };
    const tidied = params.map(({ aliases, stored, ...spec }) => {
      const own = aliases?.filter((alias) => belongsTo({ ...spec, aliases }, alias)) ?? [];
      const keepsStored = stored !== undefined && belongsTo({ ...spec, aliases }, stored);
      return { ...spec, ...(own.length > 0 && { aliases: own }), ...(keepsStored && { stored }) };
    });
    this.signature = new Signature({ ...this.known.entry, params: tidied });
  }
}

function checkPairs(pairs: ReadonlyMap<string, string>, shown: readonly string[], known: Signature): void {
  const taken = new Map<number, string>();
  for (const [name, ours] of pairs) {
    if (!isStoredName(name) || (shown.length > 0 && !shown.includes(name)))
      refuse(TEXTS.notShown({ name: quoted(name) }).and(didYouMean(name, shown)));
    if (ours === '') continue;
    const at = known.positionOf(ours) ?? known.keys.length;
    if (at >= known.keys.length)
      refuse(TEXTS.notOurs({ param: quoted(ours), action: known.name }).and(didYouMean(ours, known.keys)));
    const rival = taken.get(at);
    if (rival !== undefined) refuse(TEXTS.pairedTwice({ param: known.keyAt(at), first: rival, second: name }));
    taken.set(at, name);
  }
}

export function teach(lesson: Lesson, catalog: Catalog, usage: Usage = { names: [] }): Taught {
  const { product, code, order = [] } = lesson;
  const { name, args, isInOrder } = readLesson(lesson.text);
  const known = catalog.signatureOf(name, product);
  const inLine = args?.flatMap((arg) => arg.name ?? []) ?? [];
  if (args && inLine.length > 0 && inLine.length < args.length) refuse(TEXTS.partlyNamed());
  for (const names of [inLine, order]) {
    const twice = names.find((each, at) => names.findIndex((other) => other.toLowerCase() === each.toLowerCase()) < at);
    if (twice !== undefined) refuse(TEXTS.namedTwice({ name: quoted(twice) }));
  }
  const stray = order.find(
    (each) => usage.names.length > 0 && !usage.names.includes(each) && !known.keys.includes(each),
  );
  if (stray !== undefined) refuse(TEXTS.notShown({ name: quoted(stray) }).and(didYouMean(stray, usage.names)));
  const pairs = new Map(Object.entries(lesson.pairs ?? {}));
  const shown = [...new Set([...inLine, ...order, ...usage.names])];
  checkPairs(pairs, shown, known);

  const teacher = new Teacher(known, pairs);
  const isByPosition = args !== undefined && inLine.length === 0;
  if (isByPosition) teacher.takeValues(args);
  if (inLine.length > 0 && (isInOrder || known.keys.length === 0)) teacher.takeOrder(inLine, args);
  else if (order.length > 0) teacher.takeOrder(order);
  const values = isByPosition ? args.map(({ value }) => value) : [];
  const unordered = [...new Set([...usage.names, ...(isInOrder ? [] : inLine)])];
  const names = shown.length > 0 ? unordered : [...pairs.keys()];
  if (names.length > 0) teacher.takeNames(names, positionsByValue(values, usage.samples ?? []));

  const { signature, notes } = teacher;
  const open = unpairedAmong(names, signature);
  if (open.length > 0) notes.push(TEXTS.stillUnpaired({ names: someOf(open) }));
  const entry: EntrySpec = { name: known.name, product, ...(code !== undefined && { code }) };
  const isSeen = args !== undefined && isInOrder;
  const isTrusted = known.entry.standing !== 'unconfirmed';
  const bare = (params: readonly ParamSpec[]): unknown => params.map((spec) => ({ aliases: [], ...spec }));
  if (isDeepStrictEqual(bare(signature.params), bare(known.params)) && (isTrusted || !isSeen))
    return { entry, signature, notes };
  const standing = isSeen ? 'observed' : known.entry.standing;
  const complete = isSeen || known.complete || (known.keys.length === 0 && open.length === 0);
  return { entry: { ...entry, params: [...signature.params], standing, complete }, signature, notes };
}
