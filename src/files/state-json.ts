import { isList, isRecord } from '../common/records';

const DEEPEST_LIST = 2;
/** Past so many items that were looked for in vain, a list has little in common with its last version. */
const MOST_MISSES = 64;
/** Stands for an item that may have changed since it was written. */
const CHANGEABLE = Symbol();

/** A list as it was last written. Each item but the first begins with its comma. */
interface WrittenList {
  items: unknown[];
  /** Where in the JSON each item begins, and then where the last one ends. */
  starts: Uint32Array;
}

const NO_LIST: WrittenList = { items: [], starts: new Uint32Array(1) };

const isFrozen = (item: unknown): boolean => isRecord(item) && Object.isFrozen(item);

/** Gathers new text and stretches of the last JSON. */
class Output {
  size = 0;
  private readonly pieces: Buffer[] = [];
  private text = '';

  write(text: string): void {
    this.text += text;
    this.size += Buffer.byteLength(text);
  }

  copy(bytes: Buffer): void {
    if (this.text) this.pieces.push(Buffer.from(this.text));
    this.text = '';
    this.pieces.push(bytes);
    this.size += bytes.length;
  }

  end(): Buffer {
    return Buffer.concat([...this.pieces, Buffer.from(this.text)], this.size);
  }
}

/** Writes one state again and again. The frozen items of its lists are copied from the last time: of thousands of alarms, few change. */
export class StateJson {
  private last = { json: Buffer.alloc(0) as Buffer, lists: new Map<string, WrittenList>() };

  of(state: object): Buffer {
    const [output, lists] = [new Output(), new Map<string, WrittenList>()];
    const write = (value: unknown, path: string[]): void => {
      if (isList(value)) {
        const name = JSON.stringify(path);
        lists.set(name, this.writeList(value, this.last.lists.get(name) ?? NO_LIST, output));
      } else if (isRecord(value) && path.length < DEEPEST_LIST) {
        output.write('{');
        const members = Object.entries(value).filter(([, member]) => member !== undefined);
        for (const [at, [name, member]] of members.entries()) {
          output.write(`${at === 0 ? '' : ','}${JSON.stringify(name)}:`);
          write(member, [...path, name]);
        }
        output.write('}');
      } else output.write(JSON.stringify(value));
    };
    write(state, []);
    this.last = { json: output.end(), lists };
    return this.last.json;
  }

  private writeList(list: readonly unknown[], old: WrittenList, output: Output): WrittenList {
    const [items, starts] = [[...list], new Uint32Array(list.length + 1)];
    output.write('[');
    for (let at = 0, from = 1, misses = 0; at < list.length;) {
      const item = list[at];
      const isSought = at > 0 && misses < MOST_MISSES && isFrozen(item);
      const found = isSought ? old.items.indexOf(item, from) : -1;
      if (found < 0) {
        if (isSought) misses++;
        if (!isFrozen(item)) items[at] = CHANGEABLE;
        starts[at++] = output.size;
        output.write(`${at === 1 ? '' : ','}${JSON.stringify(item ?? null)}`);
        continue;
      }
      const start = old.starts[found] ?? 0;
      for (from = found; at < list.length && from < old.items.length && list[at] === old.items[from];)
        starts[at++] = output.size + (old.starts[from++] ?? 0) - start;
      output.copy(this.last.json.subarray(start, old.starts[from]));
    }
    starts[list.length] = output.size;
    output.write(']');
    return { items, starts };
  }
}
