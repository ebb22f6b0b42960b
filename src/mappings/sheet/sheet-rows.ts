import { isDeepStrictEqual } from 'node:util';
import { PRODUCTS, type Product } from '../../actions/types';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { columnLetter, readNumber, trimCell, withoutEmptyEnd, wordOf, type Row, type Table } from '../../common/table';
import { TEXTS as COMMON } from '../../common/texts';
import { quoted, someOf } from '../../common/wording';
import type { Plan } from '../plan';
import { columnOf, readColumns, type Column, type Columns } from './columns';
import { contentHash, readFingerprint, type Fingerprint } from './fingerprint';
import { unguardText } from './text-guard';
import { TEXTS } from './texts';

export interface SheetRow {
  line: number;
  id: number | undefined;
  /** `undefined` where the sheet has no such column. */
  caption: string | undefined;
  input: string;
  server: string;
  output: string;
  outputCaption: string | undefined;
  step: number | undefined;
  product: Product | undefined;
  origin: Fingerprint | undefined;
  /** It is as it was written. */
  isUnedited: boolean;
}

/** The rows of a sheet, and the place where their faults are told. */
export class Sheet {
  readonly rows: SheetRow[];
  private readonly columns: Columns;
  private readonly faults: { line: number; text: Message }[] = [];

  constructor(
    { header, rows }: Table,
    private readonly plan: Plan,
  ) {
    this.columns = readColumns(header);
    const width = header.cells.findLastIndex(trimCell) + 1;
    const unused = header.cells.filter((cell) => trimCell(cell) !== '' && !columnOf(cell));
    if (unused.length > 0) plan.warn(TEXTS.unusedColumns({ columns: someOf(unused.map(quoted)) }));
    const untitled = header.cells
      .slice(0, width)
      .flatMap((heading, at) =>
        trimCell(heading) === '' && rows.some(({ cells }) => trimCell(cells[at] ?? '')) ? columnLetter(at) : [],
      );
    if (untitled.length > 0) plan.warn(TEXTS.columnsWithoutHeading({ letters: someOf(untitled) }));
    this.rows = rows
      .filter(({ cells }) => !isDeepStrictEqual(withoutEmptyEnd(cells), withoutEmptyEnd(header.cells)))
      .flatMap((row) => this.read(row, width) ?? []);
  }

  get hasFaults(): boolean {
    return this.faults.length > 0;
  }

  fault(line: number, column: Column | undefined, problem: Message): void {
    const index = column && this.columns[column];
    const place =
      column && index !== undefined
        ? TEXTS.cell({ row: line, letter: columnLetter(index), column })
        : COMMON.row({ row: line });
    this.faults.push({ line, text: problem.at(place) });
  }

  /** A failure becomes a fault of that cell. */
  attempt<T>(line: number, column: Column, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof GeviError)) throw error;
      this.fault(line, column, error.problem);
      return undefined;
    }
  }

  /** A sheet is taken whole or not at all. */
  reportFaults(): void {
    for (const { text } of this.faults.sort((a, b) => a.line - b.line)) this.plan.refuse(text);
  }

  private read({ line, cells, faults }: Row, width: number): SheetRow | undefined {
    const faultsBefore = this.faults.length;
    if (cells.slice(width).some(trimCell)) {
      this.fault(line, undefined, TEXTS.tooManyCells());
      return undefined;
    }
    const text = (column: Column): string | undefined => {
      const index = this.columns[column];
      const fault = faults?.get(index ?? -1);
      if (fault !== undefined) this.fault(line, column, TEXTS.faultyCell({ fault }));
      return index === undefined ? undefined : unguardText(trimCell(fault === undefined ? (cells[index] ?? '') : ''));
    };
    const value = <T>(column: Column, read: (cell: string) => T): T | undefined => {
      const cell = text(column);
      return cell ? this.attempt(line, column, () => read(cell)) : undefined;
    };
    const id = value('mapping', (cell) => readNumber(cell, 'mapping'));
    const [caption, input = '', server = '', output = '', outputCaption] = (
      ['caption', 'input', 'server', 'output', 'output caption'] as const
    ).map(text);
    const [step, product, origin] = [
      value('step', readStep),
      value('product', readProduct),
      value('fingerprint', readOrigin),
    ];
    const content = { caption: caption ?? '', input, server, output, outputCaption: outputCaption ?? '' };
    const isUnedited =
      origin !== undefined && origin.id === id && origin.content === contentHash(content, step ?? origin.step);
    const isEmpty = id === undefined && !Object.values(content).some(Boolean);
    if (isEmpty || this.faults.length > faultsBefore) return undefined;
    return { line, id, caption, input, server, output, outputCaption, step, product, origin, isUnedited };
  }
}

function readStep(cell: string): number {
  if (/^\d{1,6}([.,]\d*)?$/.test(cell)) return Number(cell.replace(',', '.'));
  throw new GeviError('BAD_FILE', TEXTS.noStep({ cell: quoted(cell) }));
}

function readProduct(cell: string): Product {
  const product = PRODUCTS.find((name) => name === wordOf(cell));
  if (product) return product;
  throw new GeviError('BAD_FILE', TEXTS.noProduct({ cell: quoted(cell) }));
}

function readOrigin(cell: string): Fingerprint {
  const fingerprint = readFingerprint(cell);
  if (fingerprint) return fingerprint;
  throw new GeviError('BAD_FILE', TEXTS.changedFingerprint());
}
