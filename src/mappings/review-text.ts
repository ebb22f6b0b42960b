// A review in words, the same in the editor and on the command line.
import { describe, plural, withoutControls } from '../common/wording';
import type { MappingChange, Review, Wording } from './review';

export interface WordedLine {
  part: 'caption' | 'when' | 'do';
  text: string;
  /** It is not so on the other side of the change. */
  differs: boolean;
}

function countsLine({ added, changed, removed, unchanged }: Review['counts']): string {
  return `${added} added, ${changed} changed, ${removed} removed, ${plural(unchanged, 'mapping')} unchanged.`;
}

export function changeTitle({ kind, id, before, after }: MappingChange): string {
  return `${kind} mapping ${kind === 'added' ? '' : `${id} `}${describe((after ?? before)?.caption)}`;
}

/** One side of a change. Captions are shown only where they differ from the other side. */
export function linesOf(side: Wording, other: Wording | undefined): WordedLine[] {
  const outputs = side.outputs.map(({ text, caption }, at): WordedLine => {
    const twins = other?.outputs.filter((output) => output.text === text) ?? [];
    const isRenamed = twins.length > 0 && twins.every((twin) => twin.caption !== caption);
    const hasMoved = other?.outputs.length === side.outputs.length && other.outputs[at]?.text !== text;
    const differs = other !== undefined && (twins.length === 0 || isRenamed || hasMoved);
    return { part: 'do', text: isRenamed ? `${text}, named ${JSON.stringify(caption)}` : text, differs };
  });
  const caption: WordedLine[] =
    other && other.caption !== side.caption ? [{ part: 'caption', text: side.caption, differs: true }] : [];
  return [
    ...caption,
    { part: 'when', text: side.input, differs: other !== undefined && other.input !== side.input },
    ...outputs,
  ];
}

function sideLines(label: string, side: Wording | undefined, other: Wording | undefined): string[] {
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
      const { before, after } = change;
      yield* [changeTitle(change), ...sideLines('before', before, after), ...sideLines('after', after, before)];
    }
  }
  if (changes.length > 0) yield* ['', countsLine(counts)];
}
