import { createHash } from 'node:crypto';
import { guessWarnings, type Encoding } from '../../common/encodings';
import { GeviError, within } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { joined, type Message } from '../../common/messages';
import { trimCell, wordOf, type Row, type Table } from '../../common/table';
import { TEXTS as COMMON } from '../../common/texts';
import { ITEMS_SHOWN, quoted } from '../../common/wording';
import type { HeaderRule } from '../../files/tables/header';
import { readTable } from '../../files/tables/read-table';
import { TABLE_TEXTS } from '../../files/tables/texts';
import { captionKey, unguardText } from '../../mappings/sheet/text-guard';
import { COLUMNS, isHeader, positionsIn, unusedColumns, type Column } from './columns';
import { kindOf, readStep } from './read-step';
import { TEXTS } from './texts';
import { isExpectation, type Plan, type Step, type Test } from './types';

const RULE: HeaderRule = {
  isHeader,
  // A form's head may have a field for the time of day.
  isData: (cells) => cells.some((cell) => kindOf(cell) !== undefined && wordOf(cell) !== 'uhrzeit'),
  columns: TEXTS.columns(),
};

/** `# 12` is more likely the number of a test. */
const isComment = ({ cells: [first = '', ...rest] }: Row): boolean => /^# \D/.test(first) && !rest.some(trimCell);

/** Gathers the problems of all rows, so that one run names them. */
class TestReader {
  private readonly tests = new Map<string, Test & { row: number; hasBadRow?: boolean }>();
  private readonly problems: { row: number; problem: Message }[] = [];
  private readonly positions: Record<Column, number>;
  private current: ReturnType<typeof this.tests.get>;

  constructor(private readonly table: Table) {
    this.positions = positionsIn(table.header);
  }

  read(): Test[] {
    for (const row of this.table.rows) if (!isComment(row) && !isHeader(row.cells)) this.tryRow(row);
    for (const { name, row, steps, hasBadRow } of this.tests.values())
      if (!hasBadRow && !steps.some(isExpectation))
        this.problems.push({ row, problem: TEXTS.noExpectation({ name: quoted(name) }) });
    if (this.problems.length > 0) throw new GeviError('BAD_FILE', this.firstProblems());
    if (this.tests.size === 0) throw new GeviError('BAD_FILE', TEXTS.noTests());
    return [...this.tests.values()].map(({ name, steps }) => ({ name, steps }));
  }

  private tryRow(row: Row): void {
    try {
      this.beginTest(captionKey(this.cell(row, 'test')), row.line);
      const step = this.stepIn(row);
      if (!step) return;
      if (!this.current) throw new GeviError('BAD_FILE', TEXTS.noTestAbove());
      this.current.steps.push(step);
    } catch (error) {
      if (!(error instanceof GeviError)) throw error;
      this.problems.push({ row: row.line, problem: error.problem });
      if (this.current) this.current.hasBadRow = true;
    }
  }

  /** A merged or filled-down cell repeats the name in each row of its test. */
  private beginTest(name: string, row: number): void {
    if (name === '' || name === this.current?.name) return;
    const earlier = this.tests.get(name);
    this.current = earlier ?? { name, row, steps: [] };
    if (earlier) throw new GeviError('BAD_FILE', TEXTS.sameName({ name: quoted(name), row: earlier.row }));
    this.tests.set(name, this.current);
  }

  private stepIn(row: Row): Step | undefined {
    if (row.cells.slice(this.table.header.cells.length).some(trimCell))
      throw new GeviError('BAD_FILE', TEXTS.extraCells());
    const [test, step = '', where = '', what = ''] = COLUMNS.map((column) => this.cell(row, column));
    // A heading that is merged across the row shows in each of its cells.
    const isHeading = !kindOf(step) && [step, where, what].every((cell) => cell === '' || cell === test);
    return isHeading ? undefined : readStep(row.line, step, where, what);
  }

  private cell({ cells, faults }: Row, column: Column): string {
    const fault = faults?.get(this.positions[column]);
    const takesDate = column === 'what' && kindOf(cells[this.positions.step] ?? '') === 'at';
    if (fault && !(takesDate && fault.is(TABLE_TEXTS.cellIsDate)))
      throw new GeviError('BAD_FILE', TABLE_TEXTS.faultInColumn({ column: quoted(column), fault }));
    return unguardText(trimCell(cells[this.positions[column]] ?? '').replace(/^="(.*)"$/, '$1'));
  }

  private firstProblems(): Message {
    const shown = this.problems
      .sort((a, b) => a.row - b.row)
      .slice(0, ITEMS_SHOWN)
      .map(({ row, problem }) => problem.at(COMMON.row({ row })));
    const count = this.problems.length - shown.length;
    if (shown.length === 1 && shown[0]) return shown[0];
    return joined([...shown, count > 0 ? TEXTS.moreProblems({ count }) : undefined], '\n');
  }
}

/** Reads a CSV or xlsx file. `warnings` name what it holds and the plan lacks. */
export function readPlan(bytes: Buffer, name: string, codePage?: Encoding): { plan: Plan; warnings: Message[] } {
  return within(name, () => {
    if (bytes.length > LIMITS.csvBytes) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooLarge());
    const table = readTable(bytes, RULE, codePage);
    // A test that is lost cannot fail.
    const lost = table.warnings.find(
      (each) => each.is(TABLE_TEXTS.rowsAboveHeader) || each.is(TABLE_TEXTS.sheetsNotRead),
    );
    if (lost) throw new GeviError('BAD_FILE', lost);
    const tests = new TestReader(table).read();
    const warnings = [...guessWarnings(table.guess), ...table.warnings, ...unusedColumns(table)];
    return {
      plan: { name, hash: createHash('sha256').update(bytes).digest('hex'), tests },
      warnings: warnings.map((warning) => warning.at(name)),
    };
  });
}
