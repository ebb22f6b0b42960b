// A flow may key an alarm by a number plate, or put one into a reason. The journal must hold none.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { paramReader } from '../../actions/compare';
import { eventRuleFor } from '../../actions/events';
import type { Dialect } from '../../actions/format';
import type { ActionLine } from '../../actions/types';
import { BoundedMap } from '../../common/collections';
import { shortHash } from '../../common/hash';
import { namesIn } from './month-files';

export const PLATE_MASK = '[plate]';
const PLATES_REMEMBERED = 20_000;
/** A shorter reading is too like other text. */
const SHORTEST = 4;
const LONGEST = 16;
const WORD = /[\p{L}\p{N}]+/gu;

/** Of all servers, since a recorder hears the plate and another server may run the alarm. Only ever in memory. */
const heard = new BoundedMap<string, true>(PLATES_REMEMBERED);

export function notePlateIn(action: ActionLine, dialect: Dialect): void {
  if (eventRuleFor(action, dialect)?.type !== 'license_plate') return;
  const plate = paramReader(action, dialect)('PlateNo');
  if (typeof plate !== 'string' && typeof plate !== 'number') return;
  const key = String(plate).toUpperCase().match(WORD)?.join('') ?? '';
  if (key.length >= SHORTEST && key.length <= LONGEST) heard.set(key, true);
}

/** Masks each plate that has been heard, whatever its letter case, spaces and hyphens. */
export function withoutPlates(text: string): string {
  if (heard.size === 0) return text;
  const words = [...text.matchAll(WORD)];
  let [result, copied] = ['', 0];
  for (const [at, first] of words.entries()) {
    if (first.index < copied) continue;
    let [key, end] = ['', 0];
    for (const word of words.slice(at, at + LONGEST)) {
      if ((key += word[0].toUpperCase()).length > LONGEST) break;
      if (heard.has(key)) end = word.index + word[0].length;
    }
    if (end > 0) [result, copied] = [result + text.slice(copied, first.index) + PLATE_MASK, end];
  }
  return result + text.slice(copied);
}

/** The alarm nodes that have had a plate as a key. An empty file marks each, since the plates are forgotten at a restart. */
export class PlateNodes {
  private readonly marks = new Set<string>();

  constructor(private readonly folder: string | undefined) {}

  async load(): Promise<void> {
    for (const name of this.folder === undefined ? [] : await namesIn(this.folder))
      if (name.startsWith('plates-')) this.marks.add(name);
  }

  /** In such a node, every key with a digit counts as a plate. */
  isPlate(node: string, key: string): boolean {
    const isHeard = withoutPlates(key) !== key;
    if (!isHeard && this.marks.size === 0) return false;
    const mark = `plates-${shortHash(node)}`;
    if (isHeard && !this.marks.has(mark)) void this.save(mark);
    return isHeard || (this.marks.has(mark) && /\d/.test(key));
  }

  private async save(mark: string): Promise<void> {
    this.marks.add(mark);
    if (this.folder === undefined) return;
    try {
      await mkdir(this.folder, { recursive: true });
      await writeFile(join(this.folder, mark), '');
    } catch {
      // The writer meets the same fault, and reports it.
    }
  }
}
