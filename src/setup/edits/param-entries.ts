// A GeViSoft action in a mapping has one entry per parameter; an input also has a flag for each.
import type { ParamType } from '../../actions/catalog-schema';
import type { Signature } from '../../actions/signature';
import { positionOfKey, type Params, type Value } from '../../actions/types';
import { GeviError, within } from '../../common/errors';
import { didYouMean } from '../../common/nearest';
import { MASK } from '../../common/secrets';
import { quoted } from '../../common/wording';
import { unmask } from '../json/masks';
import { putChild } from '../order';
import { childNamed, withChildren, type Entry, type Folder, type Leaf } from '../tree';
import { inferLeaf, leafOfType, withValue, type ValueType } from '../values';
import { CAPTION, isParamEntry, MATCH_PREFIX, OUTPUTS_FOLDER } from '../views/mappings';
import { entryNames, nameAmong, unpairedAmong, unpairedError } from './stored-names';
import { EDIT_TEXTS } from './texts';

/** An action of GeViSoft's own. */
export interface StoredAction {
  signature: Signature;
  /** What the setup calls its parameters. Nothing where the setup does not use it. */
  names: readonly string[] | undefined;
}

const STORED_AS: Partial<Record<ParamType, ValueType>> = {
  int32: 'int32',
  int64: 'int64',
  bool: 'bool',
  string: 'string',
};

function blank(leaf: Leaf): Leaf {
  if (leaf.type === 'opaque') return leaf;
  return withValue(leaf, leaf.type === 'string' || leaf.type === 'string8' ? '' : 0);
}

/** The parameters of a fresh action: those of the same action elsewhere in the file, or else those of known type. */
export function blankParams(signature: Signature, model: Folder | undefined): Leaf[] {
  if (model) return model.children.filter(isParamEntry).map(blank);
  return signature.params.flatMap((param) => {
    const { type, stored: name = param.name } = param;
    const stored = type === 'int' || type === 'id' ? 'int32' : type && STORED_AS[type];
    return name === undefined || stored === undefined ? [] : leafOfType(name, stored, stored === 'string' ? '' : 0);
  });
}

/** `entry` without what belongs to its action's parameters. */
export function withoutParams(entry: Folder): Folder {
  return withChildren(
    entry,
    entry.children.filter(({ name }) => name.startsWith(CAPTION) || name === OUTPUTS_FOLDER),
  );
}

function storedName(entry: Folder, key: string, { signature, names }: StoredAction): string {
  const known = [...new Set([...entryNames(entry), ...(names ?? [])])];
  const stored = nameAmong(known, key, signature);
  if (stored !== undefined) return stored;
  const wanted = signature.keyOf(key);
  const isListed = signature.keys.includes(wanted);
  const isName = positionOfKey(wanted) === undefined && /^\w+$/.test(wanted) && wanted !== OUTPUTS_FOLDER;
  if (!isName || (!isListed && (signature.complete || names))) {
    throw new GeviError(
      'BAD_EDIT',
      EDIT_TEXTS.unknownParam({ param: quoted(key) }).and(didYouMean(key, [...known, ...signature.keys])),
    );
  }
  // The server would ignore an entry under a wrong name, and the mapping would match every value.
  if (names && (signature.entry.standing !== 'documented' || unpairedAmong(names, signature).length > 0))
    throw unpairedError(key, names, signature);
  return signature.params[signature.positionOf(wanted) ?? -1]?.stored ?? wanted;
}

function storedValue(name: string, value: Value, present: Entry | undefined): Entry {
  if (value === MASK) return unmask(present);
  return present && present.type !== 'folder' ? withValue(present, value) : inferLeaf(name, value);
}

/** Stores the values, and returns the names of their entries too. */
function putValues(entry: Folder, params: Params, action: StoredAction): [Folder, Set<string>] {
  const names = new Set<string>();
  let result = entry;
  for (const [key, value] of Object.entries(params)) {
    const name = storedName(result, key, action);
    if (names.has(name)) throw new GeviError('BAD_EDIT', EDIT_TEXTS.paramTwice({ param: quoted(name) }));
    names.add(name);
    result = putChild(
      result,
      within(name, () => storedValue(name, value, childNamed(result, name))),
    );
  }
  return [result, names];
}

/** Parameters that are not given keep their values. */
export function withOutputParams(entry: Folder, params: Params, action: StoredAction): Folder {
  return putValues(entry, params, action)[0];
}

function withFlag(rule: Folder, param: string, mustMatch: boolean): Folder {
  const name = MATCH_PREFIX + param;
  const flag = childNamed(rule, name);
  if (!flag || flag.type === 'folder') return putChild(rule, { type: 'bool', name, value: mustMatch });
  return Boolean(flag.value) === mustMatch ? rule : putChild(rule, withValue(flag, Number(mustMatch)));
}

export function withBlankInput(rule: Folder, blanks: Leaf[]): Folder {
  return blanks.reduce((result, leaf) => withFlag(putChild(result, leaf), leaf.name, false), withoutParams(rule));
}

/** The given parameters must match, and no others. */
export function withInputParams(rule: Folder, params: Params, action: StoredAction): Folder {
  const [stored, names] = putValues(rule, params, action);
  const flagged = stored.children
    .filter(({ name }) => name.startsWith(MATCH_PREFIX))
    .map(({ name }) => name.slice(MATCH_PREFIX.length));
  return [...new Set([...flagged, ...names])].reduce((result, name) => withFlag(result, name, names.has(name)), stored);
}
