// A review as the command prints it.
import { inWords, worded, type Message, type Worded } from '../common/messages';
import { describe, plural, withoutControls } from '../common/wording';
import { linesOf, type Side } from './change-sides';
import type { MappingChange, Review } from './review';
import { REVIEW_TEXTS } from './texts';

function countsLine({ added, changed, removed, unchanged }: Review['counts']): string {
  return `${added} added, ${changed} changed, ${removed} removed, ${plural(unchanged, 'mapping')} unchanged.`;
}

export function changeTitle({ kind, id, before, after }: MappingChange): Message {
  return REVIEW_TEXTS[kind]({ id, caption: describe((after ?? before)?.caption) });
}

function sideLines(label: string, side: Worded<Side> | undefined, other: Worded<Side> | undefined): string[] {
  return (side ? linesOf(side, other) : []).map(
    ({ part, text, differs }, at) =>
      `  ${(at === 0 ? label : '').padEnd(7)}${differs ? '*' : ' '} ${part.padEnd(5)}${part === 'caption' ? ' ' : ''}${withoutControls(text)}`,
  );
}

/** The counts, then the removals apart from the rest, and the counts again for the end of a long list. */
export function* reviewLines({ counts, changes }: Review): Generator<string> {
  yield countsLine(counts);
  const headings = { removed: 'REMOVED', changed: 'Changed', added: 'Added' } as const;
  for (const [kind, heading] of Object.entries(headings)) {
    const ofKind = changes.filter((change) => change.kind === kind);
    if (ofKind.length > 0) yield* ['', `${heading} (${ofKind.length})`];
    for (const change of ofKind) {
      const { before, after } = worded(change);
      yield* [
        inWords(changeTitle(change)),
        ...sideLines('before', before, after),
        ...sideLines('after', after, before),
      ];
    }
  }
  if (changes.length > 0) yield* ['', countsLine(counts)];
}
