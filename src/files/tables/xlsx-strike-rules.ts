// Conditional formatting that strikes cells through. A file holds only the rule, and not which cells it applies to now.
import type { Budget } from './budget';
import type { StrikeRule } from './header';
import { isOn } from './xlsx-cells';
import type { Attributes } from './xlsx-package';
import { areaOf, columnOf } from './xlsx-references';

/** In cells. Each row is compared with each rule, so there may be only some thousands. */
const AREA_COST = 500;
const CELL = /(?<![\w.])\$?([a-z]{1,3})\$?\d+(?![\w(])/gi;

/** Nothing if the formula also looks at a range, a name or another sheet, or at no cell. */
function columnsIn(formula: string): number[] | undefined {
  const bare = formula.replace(/"[^"]*"/g, '');
  const columns = Array.from(bare.matchAll(CELL), ([, letters = '']) => columnOf(letters));
  const rest = bare.replace(CELL, '').replace(/\b[\w.]{1,40}\(|\bTRUE\b|\bFALSE\b/gi, '');
  return columns.length === 0 || /[\p{L}:!]/u.test(rest) ? undefined : [...new Set(columns)];
}

/** Reads the usual form of a rule, and that of Excel 2010, which has its format inside and its range behind. */
export class StrikeRules {
  readonly rules: StrikeRule[] = [];
  private block: { ranges: string; struck: StrikeRule['columns'][] } | undefined;
  private rule = { strikes: false, formula: '' };
  private tag = '';

  constructor(
    private readonly struckFormats: ReadonlySet<number>,
    private readonly budget: Budget,
  ) {}

  open(tag: string, { sqref = '', dxfId, val = '1' }: Attributes): void {
    if (tag === 'conditionalFormatting') this.block = { ranges: sqref, struck: [] };
    if (!this.block) return;
    this.tag = tag;
    if (tag === 'cfRule') this.rule = { strikes: this.struckFormats.has(Number(dxfId)), formula: '' };
    if (tag === 'strike') this.rule.strikes = isOn(val);
  }

  text(piece: string): void {
    if (!this.block) return;
    this.budget.spend(0, piece.length);
    if (this.tag === 'formula' || this.tag === 'f') this.rule.formula += ` ${piece}`;
    if (this.tag === 'sqref') this.block.ranges += piece;
  }

  close(tag: string): void {
    const { block, rule } = this;
    if (!block) return;
    this.tag = '';
    if (tag === 'cfRule' && rule.strikes) {
      this.budget.spend(AREA_COST);
      block.struck.push(columnsIn(rule.formula));
    }
    if (tag !== 'conditionalFormatting') return;
    this.block = undefined;
    for (const columns of block.struck)
      for (const area of block.ranges.trim().split(/\s+/).flatMap(areaOf)) {
        this.budget.spend(AREA_COST);
        this.rules.push({ ...area, columns });
      }
  }
}
