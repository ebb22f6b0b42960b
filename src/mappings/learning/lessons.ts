import type { Catalog } from '../../actions/catalog';
import type { EntrySpec } from '../../actions/catalog-schema';
import { GeviError, within } from '../../common/errors';
import { inWords, type Message } from '../../common/messages';
import { someOf } from '../../common/wording';
import type { Folder } from '../../setup/tree';
import { withEntries } from './site-entries';
import { readLesson, teach, type Lesson } from './teach';
import { TEXTS } from './texts';
import { unknownCodes, type UnknownCode } from './unknown-codes';
import { usageIn } from './unpaired';

/** A code that two actions claim would write the wrong one into a setup. */
function refuseRivals({ product, code }: Lesson, name: string, catalog: Catalog): void {
  if (code === undefined) return;
  const [listed, owner] = [catalog.find(name, product)?.entry.code, catalog.nameOfCode(code, product)];
  if (listed !== undefined && listed !== code) throw new GeviError('BAD_INPUT', TEXTS.hasOtherCode({ code, listed }));
  if (owner !== undefined && listed !== code) throw new GeviError('BAD_INPUT', TEXTS.hasOtherName({ code, owner }));
}

function learnOne(
  lesson: Lesson,
  name: string,
  catalog: Catalog,
  root: Folder | undefined,
  unknown: readonly UnknownCode[],
): { entry: EntrySpec; notes: Message[] } {
  const { product, code } = lesson;
  refuseRivals(lesson, name, catalog);
  const { entry, signature, notes } = teach(lesson, catalog, root && usageIn(root, catalog, product, name, code));
  const meant = product === 'gevisoft' ? unknown.find((each) => each.code === code) : undefined;
  // Such a mapping would have a name, and still never fire in Node-RED.
  const unplaced = meant?.matched.filter((param) => signature.positionOf(param) === undefined) ?? [];
  if (unplaced.length > 0) throw new GeviError('BAD_INPUT', TEXTS.unplacedParams({ params: someOf(unplaced) }));
  const params = signature.keys.join(', ');
  if (root && product === 'gevisoft' && code === undefined && signature.entry.code === undefined)
    notes.push(TEXTS.needsCode());
  const isGuess = meant?.proposal?.name === entry.name;
  return {
    entry: isGuess && meant.proposal ? { ...entry, inferred: inWords(meant.proposal.evidence) } : entry,
    notes: [TEXTS.taught({ action: entry.name, params }).and(...notes)],
  };
}

/** The site's entries after these lessons, and what was made of each. `root` is the setup that they are about. */
export function learnLessons(
  lessons: readonly Lesson[],
  catalog: Catalog,
  root: Folder | undefined,
): { entries: EntrySpec[]; notes: Message[] } {
  const unknown = root ? unknownCodes(root, catalog) : [];
  const [learnt, notes]: [EntrySpec[], Message[]] = [[], []];
  let current = catalog;
  for (const lesson of lessons) {
    const { name } = readLesson(lesson.text);
    within(name, () => {
      const result = learnOne(lesson, name, current, root, unknown);
      current = current.extend([result.entry]);
      learnt.push(result.entry);
      notes.push(...result.notes);
    });
  }
  return { entries: withEntries(catalog.siteEntries, learnt), notes };
}
