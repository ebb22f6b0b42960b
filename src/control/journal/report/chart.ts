import { markup, type Markup } from '../../../common/markup';
import type { Table } from './tables';
import type { Wording } from './wording';

const [WIDTH, HEIGHT] = [720, 190];
const PLOT = { left: 44, top: 16, width: 672, height: 150 };
/** With more days, only some are labelled. */
const MOST_LABELS = 31;

/** 1, 2 or 5 times a power of ten, so that at most five steps reach `most`. */
function stepFor(most: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, most / 5)));
  return power * ([1, 2, 5].find((factor) => factor * power * 5 >= most) ?? 10);
}

const round = (value: number): number => Math.round(value * 100) / 100;

/** Alarms per day as bars. A day that nobody observed is hatched, so that it does not look like a quiet one. */
export function chartOf(table: Table, wording: Wording): Markup {
  const days = [...table.rows()].map(([date, count, observed]) => ({
    date: String(date),
    count: Number(count),
    observed: Number(observed),
  }));
  const most = Math.max(1, ...days.map(({ count }) => count));
  const step = stepFor(most);
  const steps = Math.ceil(most / step);
  const [slot, bottom] = [PLOT.width / days.length, PLOT.top + PLOT.height];
  const heightOf = (count: number): number => (count / (steps * step)) * PLOT.height;
  const isShort = days.length <= MOST_LABELS;

  const grid = Array.from({ length: steps + 1 }, (_, at) => {
    const y = round(bottom - heightOf(at * step));
    return markup`<path d="M${PLOT.left} ${y}h${PLOT.width}"/><text x="${PLOT.left - 5}" y="${y + 3}" text-anchor="end">${wording.value(at * step, 'count')}</text>`;
  });
  const bars = days.map(({ date, count, observed }, at) => {
    const middle = round(PLOT.left + (at + 0.5) * slot);
    const box = (kind: string, width: number, height: number): Markup =>
      markup`<rect class="${kind}" x="${round(middle - width / 2)}" y="${round(bottom - height)}" width="${round(width)}" height="${round(height)}"/>`;
    const label = (y: number, text: string | number): Markup =>
      markup`<text x="${middle}" y="${round(y)}">${text}</text>`;
    const hasDate = at % Math.ceil(days.length / 8) === 0 && middle < WIDTH - 30;
    const parts = [
      observed < 100 ? box('unobserved', slot, PLOT.height * (1 - observed / 100)) : '',
      count > 0 ? box('bar', Math.min(slot * 0.7, 40), heightOf(count)) : '',
      count > 0 && isShort && most < 1000 ? label(bottom - heightOf(count) - 3, count) : '',
      isShort ? label(bottom + 14, Number(date.slice(8))) : hasDate ? label(bottom + 14, wording.date(date)) : '',
    ];
    return markup`<g><title>${wording.date(date)}: ${count}</title>${parts}</g>`;
  });
  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${table.title}" text-anchor="middle">
<pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M2 0v5"/></pattern>
${grid}${bars}</svg>`;
}
