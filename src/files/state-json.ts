import { isList, isRecord } from '../common/records';

const DEEPEST_LIST = 2;
const RUN_LENGTH = 64;

/** Frozen items that follow each other in a list, by the first of them. */
const runs = new WeakMap<object, { items: unknown[]; bytes: Buffer }>();

/** So that a change in the middle of a run costs one item. */
const texts = new WeakMap<object, string>();

const isFrozen = (item: unknown): item is object => isRecord(item) && Object.isFrozen(item);

function textOf(item: unknown): string {
  if (!isFrozen(item)) return JSON.stringify(item ?? null);
  let text = texts.get(item);
  if (text === undefined) texts.set(item, (text = JSON.stringify(item)));
  return text;
}

function runAt(list: unknown[], at: number): { items: unknown[]; bytes: Buffer } | undefined {
  const run = runs.get(list[at] as object);
  return run?.items.every((item, offset) => item === list[at + offset]) ? run : undefined;
}

function writeList(list: unknown[]): Buffer[] {
  const pieces: Buffer[] = [];
  for (let at = 0; at < list.length;) {
    let run = runAt(list, at);
    if (!run) {
      let end = at + 1;
      while (end < list.length && end - at < RUN_LENGTH && !runAt(list, end)) end++;
      const items = list.slice(at, end);
      run = { items, bytes: Buffer.from(items.map(textOf).join()) };
      // The end of a list is where it grows, so a short run there would never fill up.
      const isLasting = end < list.length && items.every(isFrozen);
      if (isLasting) runs.set(items[0] as object, run);
    }
    pieces.push(Buffer.from(at === 0 ? '[' : ','), run.bytes);
    at += run.items.length;
  }
  return [...pieces, Buffer.from(list.length === 0 ? '[]' : ']')];
}

function write(value: unknown, depth: number): Buffer[] {
  if (isList(value)) return writeList(value);
  if (!isRecord(value) || depth >= DEEPEST_LIST) return [Buffer.from(JSON.stringify(value))];
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .flatMap(([name, member], at) => [
      Buffer.from(`${at === 0 ? '' : ','}${JSON.stringify(name)}:`),
      ...write(member, depth + 1),
    ]);
  return [Buffer.from('{'), ...members, Buffer.from('}')];
}

/** JSON in which the frozen items of a list are not written anew: of thousands of alarms, few change between two saves. */
export function stateJson(state: object): Buffer {
  return Buffer.concat(write(state, 0));
}
