import { ROOT_NAME, TYPE_CODES, WIDTHS, type Padding, type Width } from '../tree';
import { SetFileError } from './errors';
import { Scan, UNKNOWN_WIDTH, widthCode, type WidthTable } from './scan';
import { CODEC_TEXTS } from './texts';

/** How to read a file that is known to parse to its end. */
export interface Layout {
  padding: Padding;
  firstEntry: number;
  rootCount: number;
  entries: number;
  /** The types that are carried as bytes. */
  opaque: Map<number, Width>;
}

const OBSERVED = new Map<number, Width>([
  [TYPE_CODES.bool, 1],
  [TYPE_CODES.int32, 4],
  [TYPE_CODES.string, 'u16'],
]);
const REPORTED = new Map<number, Width>([
  [TYPE_CODES.int64, 8],
  [TYPE_CODES.string8, 'u16'],
]);
const ROOT = Buffer.from(`${String.fromCharCode(ROOT_NAME.length)}${ROOT_NAME}`, 'latin1');
/** What trying one width costs, in entries passed. */
const FORK_COST = 200;
const LEAST_BUDGET = 5_000_000;

function tableOf(...maps: Map<number, Width>[]): WidthTable {
  const table = new Int8Array(256);
  for (const [type, width] of maps.flatMap((map) => [...map])) table[type] = widthCode(width);
  return table;
}

interface Start {
  leadingZero: boolean;
  zeroAfterCount: boolean;
  firstEntry: number;
  rootCount: number;
}

/** The ways to read the file's head, the usual one first. */
function startsOf(bytes: Buffer): Start[] {
  const leadingZero = bytes[0] === 0;
  const countAt = Number(leadingZero) + ROOT.length;
  const head = bytes.subarray(Number(leadingZero), countAt);
  if (bytes.length === 0)
    throw new SetFileError('BAD_SET_FILE', 0, [], CODEC_TEXTS.empty().and(CODEC_TEXTS.exportAgain()));
  if (!head.equals(ROOT.subarray(0, head.length))) {
    throw new SetFileError('BAD_SET_FILE', 0, [], CODEC_TEXTS.noSetup({ root: ROOT_NAME }));
  }
  const rootCount = bytes.length < countAt + 4 ? -1 : bytes.readInt32LE(countAt);
  if (rootCount < 0) throw new SetFileError('BAD_SET_FILE', Math.min(countAt, bytes.length), [], CODEC_TEXTS.badHead());
  const usual = { leadingZero, zeroAfterCount: false, firstEntry: countAt + 4, rootCount };
  return bytes[countAt + 4] === 0 ? [usual, { ...usual, zeroAfterCount: true, firstEntry: countAt + 5 }] : [usual];
}

function layoutOf(bytes: Buffer, start: Start, scan: Scan, widths: Map<number, Width>): Layout {
  const { leadingZero, zeroAfterCount, firstEntry, rootCount } = start;
  const padding = { leadingZero, zeroAfterCount, trailingZeros: bytes.length - scan.offset };
  const opaque = new Map([...widths].filter(([type, width]) => REPORTED.get(type) !== width));
  return { padding, firstEntry, rootCount, entries: scan.entries, opaque };
}

/** Tries every width for every type that has not been observed, until two choices fit or the budget is spent. */
class WidthSearch {
  readonly found: Layout[] = [];
  private budget: number;
  private readonly table = tableOf(OBSERVED);
  private readonly chosen = new Map<number, Width>();

  constructor(private readonly bytes: Buffer) {
    this.budget = LEAST_BUDGET + bytes.length;
  }

  get gaveUp(): boolean {
    return this.budget < 0;
  }

  continueFrom(scan: Scan, start: Start): void {
    if (this.gaveUp || this.found.length > 1) return;
    const before = scan.entries;
    const stop = scan.run(this.table);
    this.budget -= scan.entries - before + FORK_COST;
    if (stop === 'end') this.found.push(layoutOf(this.bytes, start, scan, this.chosen));
    // A wrong width lands amid other bytes, which could pass for entries of ever more new types.
    if (stop !== 'unknown type' || !scan.isNamed) return;
    const { type } = scan;
    for (const width of WIDTHS) {
      this.table[type] = widthCode(width);
      this.chosen.set(type, width);
      this.continueFrom(scan.fork(), start);
    }
    this.table[type] = UNKNOWN_WIDTH;
    this.chosen.delete(type);
  }
}

const USUAL_TABLE = tableOf(OBSERVED, REPORTED);

function search(bytes: Buffer, starts: Start[], checksNames: boolean): WidthSearch & { only?: Layout } {
  const widths = new WidthSearch(bytes);
  for (const start of starts)
    widths.continueFrom(new Scan(bytes, start.firstEntry, start.rootCount, checksNames), start);
  return Object.assign(widths, { only: widths.found.length === 1 && !widths.gaveUp ? widths.found[0] : undefined });
}

/** Finds the one way in which the file parses to its end, or throws. A reading with sane names beats one without. */
export function findLayout(bytes: Buffer): Layout {
  const starts = startsOf(bytes);
  const failures = [];
  for (const start of starts) {
    const scan = new Scan(bytes, start.firstEntry, start.rootCount);
    const stop = scan.run(USUAL_TABLE);
    if (stop === 'end') {
      const isSure = !scan.doubt || new Scan(bytes, start.firstEntry, start.rootCount, true).run(USUAL_TABLE) === 'end';
      return (isSure ? undefined : search(bytes, starts, true).only) ?? layoutOf(bytes, start, scan, REPORTED);
    }
    failures.push({ scan, stop });
  }

  const sane = search(bytes, starts, true);
  const { only, found, gaveUp } = sane.found.length > 0 || sane.gaveUp ? sane : search(bytes, starts, false);
  if (only) return only;
  const { scan, stop } = failures.reduce((best, failure) =>
    failure.scan.entries > best.scan.entries ? failure : best,
  );
  if (found.length > 1) throw scan.error(stop, CODEC_TEXTS.severalWidthsFit());
  throw scan.error(stop, gaveUp ? CODEC_TEXTS.tooManyWidths() : CODEC_TEXTS.noWidthFits());
}
