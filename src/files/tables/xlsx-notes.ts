// The text of a sheet that stands in no cell.
import { posix } from 'node:path';
import type { Budget } from './budget';
import type { Note } from './header';
import { detached, type XlsxPackage } from './xlsx-package';

const KINDS = new Map<string, Note['kind']>([
  ['comment', 'note'],
  ['sp', 'textBox'],
  ...['odd', 'even', 'first'].flatMap((page) => ['Header', 'Footer'].map((end) => [page + end, 'pageText'] as const)),
]);
/** The font, size and fields of a page's header. */
const PAGE_CODES = /&(?:"[^"]*"|K[\da-f]{6}|\d+|.)/gi;

export function readNotes(zip: XlsxPackage, sheet: string, budget: Budget): Note[] {
  const folder = posix.dirname(sheet);
  const parts = new Set([sheet]);
  zip.visit(`${folder}/_rels/${posix.basename(sheet)}.rels`, {
    open: (_, { Type = '', Target = '' }) => {
      const part = posix.resolve('/', folder, Target).slice(1);
      if (/\/(?:comments|drawing)$/.test(Type) && zip.has(part)) parts.add(detached(part.toLowerCase()));
    },
  });
  const notes: Note[] = [];
  for (const part of parts) {
    let note: Note | undefined;
    let isText = false;
    zip.visit(part, {
      open: (tag, { ref }) => {
        const kind = KINDS.get(tag);
        if (kind) note = { kind, cell: ref && detached(ref.slice(0, 12)), text: '' };
        isText = tag === 't' || kind === 'pageText';
      },
      text: (piece) => {
        if (!note || !isText) return;
        budget.spend(4, piece.length);
        note.text += detached(note.kind === 'pageText' ? piece.replace(PAGE_CODES, ' ') : piece);
      },
      close: (tag) => {
        isText = false;
        if (tag === 'p' && note?.text.endsWith('\n') === false) note.text += '\n';
        if (!KINDS.has(tag)) return;
        if (note?.text.trim()) notes.push(note);
        note = undefined;
      },
    });
  }
  return notes;
}
