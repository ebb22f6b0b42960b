// The difference between two files. Every preview, and every revision's list of changes, comes from here.
import { isDeepStrictEqual } from 'node:util';
import { Catalog } from '../../actions/catalog';
import type { Message } from '../../common/messages';
import { changeLine } from '../../setup/change-line';
import { diffSets } from '../../setup/diff';
import { isNumberedFolder } from '../../setup/order';
import {
  folder,
  folderNamed,
  isSameEntry,
  newSetFile,
  swapChild,
  withChildren,
  type Folder,
  type SetFile,
} from '../../setup/tree';
import {
  MAPPINGS_FOLDER,
  maskMapping,
  readMapping,
  type Mapping,
  type MappingOutput,
} from '../../setup/views/mappings';
import type { Side } from '../change-sides';
import { describeAction, describeOutput, type NameOf } from '../describe';
import { identityOf } from '../identity';
import { REVIEW_TEXTS } from '../texts';
import { rulesOf, type Version } from './revision';
import { HISTORY_TEXTS } from './texts';

export interface MappingChange {
  kind: 'added' | 'changed' | 'removed';
  /** In the file as it was; of an added one, in the new file. */
  id: number;
  before?: Side;
  after?: Side;
  nodes: string[];
}

export type Counts = Record<MappingChange['kind'] | 'unchanged', number>;

export interface RuleChange {
  kind: MappingChange['kind'];
  identity: string;
  before?: Folder;
  after?: Folder;
}

/** For messages, so without secrets. */
export const captionOfRule = (rule: Folder | undefined): string =>
  rule ? maskMapping(readMapping(rule, Catalog.builtIn)).caption : '';

/** Whatever their numbers. */
export function isSameRule(a: Folder | undefined, b: Folder | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && isSameEntry({ ...a, name: b.name }, b, true));
}

/** The removals first, and then the others in the order of the new file. */
export function diffRules(before: Version, after: Version): RuleChange[] {
  const [old, now] = [rulesOf(before), rulesOf(after)];
  const changes: RuleChange[] = [];
  for (const [identity, rule] of old) if (!now.has(identity)) changes.push({ kind: 'removed', identity, before: rule });
  for (const [identity, rule] of now) {
    const was = old.get(identity);
    if (!isSameRule(was, rule)) changes.push({ kind: was ? 'changed' : 'added', identity, before: was, after: rule });
  }
  return changes;
}

export function countsOf(changes: readonly RuleChange[], before: Version): Counts {
  const count = (kind: RuleChange['kind']): number => changes.filter((change) => change.kind === kind).length;
  const [added, changed, removed] = [count('added'), count('changed'), count('removed')];
  return { added, changed, removed, unchanged: before.identities.length - changed - removed };
}

/** `other` is the other side of the change, if there is one. A secret is masked, but a changed one still `differs`. */
export function sideOf(
  mapping: Mapping,
  other: Mapping | undefined,
  catalog: Catalog,
  nameOf: NameOf | undefined,
): Side {
  const { caption, input, outputs } = maskMapping(mapping);
  const keyOf = (output: MappingOutput): string => identityOf(describeOutput(output));
  const others = other?.outputs.map((output) => ({ key: keyOf(output), caption: output.caption }));
  const lineOf = (output: MappingOutput, at: number): Side['outputs'][number] => {
    const line = { text: describeOutput(output, nameOf, catalog), caption: output.caption };
    if (!others) return { ...line, differs: false };
    const plain = mapping.outputs[at] ?? output;
    const key = keyOf(plain);
    const twins = others.filter((each) => each.key === key);
    if (twins.length > 0 && twins.every((twin) => twin.caption !== plain.caption))
      return {
        ...line,
        differs: true,
        renamed: REVIEW_TEXTS.named({ output: line.text, caption: JSON.stringify(output.caption) }),
      };
    const hasMoved = others.length === outputs.length && others[at]?.key !== key;
    return { ...line, differs: twins.length === 0 || hasMoved };
  };
  return {
    caption,
    input: describeAction(input, nameOf, catalog),
    inputDiffers:
      other !== undefined && identityOf(describeAction(mapping.input)) !== identityOf(describeAction(other.input)),
    outputs: outputs.map(lineOf),
  };
}

export function describeChange(change: RuleChange, catalog: Catalog, nameOf?: NameOf): MappingChange {
  const [before, after] = [change.before, change.after].map((rule) => rule && readMapping(rule, catalog));
  return {
    kind: change.kind,
    id: (before ?? after)?.id ?? 0,
    ...(before && { before: sideOf(before, after, catalog, nameOf) }),
    ...(after && { after: sideOf(after, before, catalog, nameOf) }),
    nodes: [],
  };
}

function withoutRules(setup: SetFile): SetFile {
  const { root } = setup;
  const mappings = folderNamed(root, MAPPINGS_FOLDER);
  if (!mappings) return setup;
  const rest = mappings.children.filter((child) => !isNumberedFolder(child));
  return { ...setup, root: swapChild(root, mappings, rest.length > 0 ? withChildren(mappings, rest) : undefined) };
}

/** What the sides of the changes do not show: other entries, the order of the mappings, their unknown entries and their spelling. */
export function diffEntries(
  before: Version,
  after: Version,
  changes: readonly RuleChange[],
  catalog: Catalog,
): Message[] {
  const lines = diffSets(withoutRules(before.setup), withoutRules(after.setup)).map(changeLine);
  const common = (ours: Version, others: Version): string[] => {
    const present = new Set(others.identities);
    return ours.identities.filter((identity) => present.has(identity));
  };
  if (!isDeepStrictEqual(common(before, after), common(after, before))) lines.push(HISTORY_TEXTS.reordered());
  for (const change of changes) {
    if (!change.before || !change.after) continue;
    const { name } = change.after;
    const [old, now] = [{ ...change.before, name }, change.after];
    const shown = (rule: Folder): Mapping => {
      const mapping = readMapping(rule, catalog);
      return { ...mapping, outputs: mapping.outputs.map((output) => ({ ...output, text: undefined })) };
    };
    const alone = (rule: Folder): SetFile => newSetFile([folder(MAPPINGS_FOLDER, [rule])]);
    if (isDeepStrictEqual(shown(old), shown(now))) lines.push(...diffSets(alone(old), alone(now)).map(changeLine));
  }
  return lines;
}
