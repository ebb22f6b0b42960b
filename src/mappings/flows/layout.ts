const GRID = 20;
const ROW = 60;
const MARGIN = 40;
const GAP = 60;
/** More outputs than this go on in a further column, so that a group stays on the canvas. */
const ROWS_PER_COLUMN = 60;
const LOWEST_EDGE = 4800;
const MAPPINGS_PER_TAB = 25;

interface Point {
  x: number;
  y: number;
}

export interface Placement {
  /** From 0. */
  tab: number;
  group: Point & { w: number; h: number };
  input: Point;
  outputs: Point[];
}

/** Close to what the editor makes of a label, and never much less. */
function nodeWidth(label: string): number {
  const capitals = label.replace(/[^A-Z\u0100-\uffff]/g, '').length;
  return Math.max(100, Math.ceil((label.length * 6.5 + capitals * 3.5 + 50) / GRID) * GRID);
}

/** Stacks mappings down a tab, and starts a new tab when one is full. */
export class Layout {
  private tab = 0;
  private onTab = 0;
  private top = GRID;

  place(inputLabel: string, outputLabels: string[]): Placement {
    const rows = Math.min(Math.max(outputLabels.length, 1), ROWS_PER_COLUMN);
    const height = rows * ROW + GRID;
    if (this.onTab === MAPPINGS_PER_TAB || (this.onTab > 0 && this.top + height > LOWEST_EDGE)) {
      [this.tab, this.onTab, this.top] = [this.tab + 1, 0, GRID];
    }
    const firstRow = this.top + MARGIN;
    const inputWidth = nodeWidth(inputLabel);
    const outputsLeft = MARGIN + Math.max(inputWidth, 300) + GAP;
    const columnWidth = outputLabels.reduce((widest, label) => Math.max(widest, nodeWidth(label)), 0) + GAP;
    const outputs = outputLabels.map((label, index) => ({
      x: outputsLeft + Math.floor(index / ROWS_PER_COLUMN) * columnWidth + nodeWidth(label) / 2,
      y: firstRow + (index % ROWS_PER_COLUMN) * ROW,
    }));
    const width = outputsLeft + Math.ceil(outputLabels.length / ROWS_PER_COLUMN) * columnWidth - GAP;
    const group = { x: MARGIN - GRID, y: this.top, w: width, h: height };
    this.onTab++;
    this.top += height + GRID;
    return { tab: this.tab, group, input: { x: MARGIN + inputWidth / 2, y: firstRow }, outputs };
  }
}
