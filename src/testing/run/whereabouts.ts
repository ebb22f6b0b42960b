// A process that is stuck in a loop cannot say where. So it notes each node in a file before that node runs.
import { openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';

const pathIn = (scratch: string): string => join(scratch, 'whereabouts');

export class Whereabouts {
  private readonly file: number;
  private readonly numbers = new Int32Array(2);

  constructor(scratch: string) {
    this.file = openSync(pathIn(scratch), 'w');
  }

  atRow(row: number): void {
    this.numbers.set([row, -1]);
    this.write();
  }

  atNode(index: number): void {
    if (this.numbers[1] === index) return;
    this.numbers[1] = index;
    this.write();
  }

  private write(): void {
    writeSync(this.file, this.numbers, 0, this.numbers.byteLength, 0);
  }
}

export function readWhereabouts(scratch: string): { row?: number; node?: number } {
  try {
    const [row, node] = new Int32Array(Uint8Array.from(readFileSync(pathIn(scratch))).buffer);
    return { row, node };
  } catch {
    return {};
  }
}
