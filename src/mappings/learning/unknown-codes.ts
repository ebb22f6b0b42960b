// GeViSoft's own actions stand in a file by their code alone. Only the captions hint at their names.
import type { Catalog } from '../../actions/catalog';
import { isStoredName, type EntrySpec } from '../../actions/catalog-schema';
import type { Signature } from '../../actions/signature';
import { getOrCreate } from '../../common/collections';
import { inWords, joined, type Message } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import { describe, excerpt, quoted, someOf } from '../../common/wording';
import { textNamed, valueNamed, type Folder } from '../../setup/tree';
import {
  CAPTION,
  CODE,
  isParamEntry,
  outputFolders,
  readInput,
  recorderOf,
  ruleFolders,
} from '../../setup/views/mappings';
import { pairingsIn, placeParams } from './pairing';
import { teach } from './teach';
import { TEXTS } from './texts';
import { proposedPairs } from './unpaired';

const CAPTIONS_SHOWN = 3;
const LONGEST_NAME_IN_WORDS = 5;

export interface UnknownCode {
  code: number;
  /** The mappings that use it. */
  ids: number[];
  captions: string[];
  /** As the file has them, which is by the alphabet. */
  params: string[];
  /** Those of them that a mapping's input must match. */
  matched: string[];
  proposal?: {
    name: string;
    evidence: Message;
    /** The stored parameters whose position in the action's text is not known. */
    unplaced: string[];
    /** Our parameter for each of the others. */
    pairs: Record<string, string>;
  };
  /** Why the captions give no proposal although they name an action. */
  disagreement?: Message;
}

/** The known actions that a caption names, also in separate words, from the left. */
function actionsNamedIn(caption: string, catalog: Catalog): Signature[] {
  const words = caption.slice(0, 500).match(/[A-Za-z]+/g) ?? [];
  const named: Signature[] = [];
  for (let at = 0; at < words.length; at++) {
    for (let count = Math.min(LONGEST_NAME_IN_WORDS, words.length - at); count > 0; count--) {
      const signature = catalog.find(words.slice(at, at + count).join(''), 'gevisoft');
      if (!signature) continue;
      named.push(signature);
      at += count - 1;
      break;
    }
  }
  return named;
}

const FIT = { none: 0, paired: 1, exact: 2 } as const;

function fitOf(signature: Signature, params: string[]): number {
  const { entry, keys } = signature;
  const lacksOne = params.length < signature.params.filter(({ optional }) => !optional).length;
  const fits =
    entry.params === undefined ||
    keys.length + params.length === 0 ||
    (placeParams(params, signature).some(Boolean) && !lacksOne);
  if (!fits) return FIT.none;
  return params.every((name) => signature.positionOf(name) !== undefined) ? FIT.exact : FIT.paired;
}

/** Only what has been seen or documented can rule an action out. */
function objectionTo(signature: Signature, params: string[]): Message | undefined {
  const { name, entry, keys } = signature;
  if (entry.code !== undefined) return TEXTS.hasCode({ action: name, code: entry.code });
  if (entry.standing === 'unconfirmed' || fitOf(signature, params) !== FIT.none) return undefined;
  return TEXTS.otherParams({ action: name, params: keys.join(', '), stored: someOf(params) });
}

function judge(captions: string[], params: string[], catalog: Catalog): Pick<UnknownCode, 'proposal' | 'disagreement'> {
  const named = new Map<Signature, string[]>();
  const objections = new Map<Signature, Message>();
  for (const caption of captions) {
    for (const signature of actionsNamedIn(caption, catalog)) {
      const objection = objectionTo(signature, params);
      if (objection === undefined) getOrCreate(named, signature, () => []).push(caption);
      else objections.set(signature, objection);
    }
  }
  // A caption may as well name the mapping's output, so an action that fits goes before one that does not.
  const fitting = [...named].filter(([signature]) => fitOf(signature, params) !== FIT.none);
  const votes = fitting.length > 0 ? fitting : [...named];
  const [first, second] = votes;
  const tally = votes.map(([{ name }, voters]) => `${name} (${quoted(voters[0] ?? '')})`);
  if (second) return { disagreement: TEXTS.captionsDiffer({ actions: someOf(tally) }) };
  if (!first)
    return objections.size > 0
      ? {
          disagreement: TEXTS.captionsDoNotFit({
            objections: joined([...objections.values()].slice(0, CAPTIONS_SHOWN), '; '),
          }),
        }
      : {};
  const [signature, voters] = first;
  const placed = placeParams(params, signature);
  const isAlone = signature.keys.length <= 1 && params.length === 1;
  const differs = signature.keys.length > 0 && (placed.includes(undefined) || params.length > placed.length);
  const difference = differs ? TEXTS.differs({ stored: someOf(params), params: signature.keys.join(', ') }) : undefined;
  const evidence = TEXTS.evidence({
    count: new Set(voters).size,
    all: captions.length,
    caption: describe(voters[0]),
  }).and(signature.entry.standing === 'unconfirmed' ? difference : undefined, ...pairingsIn(placed, signature));
  return {
    proposal: {
      name: signature.name,
      evidence,
      unplaced: isAlone ? [] : params.filter((name) => !placed.includes(name)),
      pairs: proposedPairs(params, signature),
    },
  };
}

export function unknownCodes(root: Folder, catalog: Catalog): UnknownCode[] {
  const uses = new Map<
    number,
    { ids: Set<number>; captions: Set<string>; params: Set<string>; matched: Set<string> }
  >();
  for (const rule of ruleFolders(root)) {
    for (const side of [rule, ...outputFolders(rule).filter((output) => !recorderOf(output))]) {
      const code = valueNamed(side, CODE);
      if (typeof code !== 'number' || catalog.nameOfCode(code, 'gevisoft') !== undefined) continue;
      const use = getOrCreate(uses, code, () => ({
        ids: new Set<number>(),
        captions: new Set<string>(),
        params: new Set<string>(),
        matched: new Set<string>(),
      }));
      use.ids.add(Number(rule.name));
      use.captions.add(maskWithin(textNamed(side, CAPTION) ?? ''));
      for (const { name } of side.children.filter(isParamEntry)) if (isStoredName(name)) use.params.add(name);
      if (side === rule) for (const name of Object.keys(readInput(rule, catalog).params)) use.matched.add(name);
    }
  }
  const found = [...uses].map(([code, { ids, captions, params, matched }]): UnknownCode => ({
    code,
    ids: [...ids],
    captions: [...captions].slice(0, CAPTIONS_SHOWN).map((caption) => excerpt(caption)),
    params: [...params],
    matched: [...matched],
    ...judge([...captions], [...params], catalog),
  }));
  const fit = ({ params, proposal }: UnknownCode): number =>
    fitOf(catalog.signatureOf(proposal?.name ?? '', 'gevisoft'), params);
  const bestFits = new Map<string | undefined, number>();
  for (const each of found)
    bestFits.set(each.proposal?.name, Math.max(bestFits.get(each.proposal?.name) ?? 0, fit(each)));
  // Where one code fits the action better, the captions of the others are likely to name an output.
  const codesByName = new Map<string | undefined, number[]>();
  for (const each of found)
    if (fit(each) === bestFits.get(each.proposal?.name))
      getOrCreate(codesByName, each.proposal?.name, () => []).push(each.code);
  return found
    .map(({ proposal, ...unknown }) => {
      const codes = codesByName.get(proposal?.name) ?? [];
      if (!proposal || codes.join() === String(unknown.code)) return { ...unknown, proposal };
      return {
        ...unknown,
        disagreement: TEXTS.sharedName({
          codes: someOf([...new Set([...codes, unknown.code])]),
          action: proposal.name,
        }),
      };
    })
    .sort((a, b) => b.ids.length - a.ids.length || a.code - b.code);
}

/** The entry that accepts a code's proposal, if it has one. */
export function proposedEntry({ code, params, proposal }: UnknownCode, catalog: Catalog): EntrySpec | undefined {
  if (!proposal) return undefined;
  const { entry } = teach({ product: 'gevisoft', text: proposal.name, code }, catalog, { names: params });
  return { ...entry, inferred: inWords(proposal.evidence) };
}
