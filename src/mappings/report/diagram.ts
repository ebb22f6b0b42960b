import { getOrCreate } from '../../common/collections';
import { excerpt } from '../../common/wording';
import type { ListedMapping } from '../listed';
import { markup, type Markup } from '../../common/markup';

const WIDTH = 760;
const BOX = { width: 250, height: 28 };
const ROW = 40;
const THICKEST = 12;
const LONGEST_LABEL = 30;

function countUp(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** Which input actions drive which servers. The more mappings a line stands for, the thicker it is. */
export function diagramOf(mappings: readonly ListedMapping[], label: string): Markup {
  const [inputs, servers] = [new Map<string, number>(), new Map<string, number>()];
  const links = new Map<string, Map<string, number>>();
  for (const mapping of mappings) {
    countUp(inputs, mapping.action);
    for (const server of mapping.servers) {
      countUp(servers, server);
      countUp(
        getOrCreate(links, mapping.action, () => new Map<string, number>()),
        server,
      );
    }
  }
  const height = Math.max(inputs.size, servers.size, 1) * ROW;
  const middlesOf = (counts: Map<string, number>): Map<string, number> =>
    new Map([...counts.keys()].sort().map((name, at) => [name, Math.round(((at + 0.5) * height) / counts.size)]));
  const [left, right] = [middlesOf(inputs), middlesOf(servers)];
  const lines = [...links].flatMap(([action, targets]) =>
    [...targets].map(([server, count]) => {
      const [from, to] = [left.get(action) ?? 0, right.get(server) ?? 0];
      const path = `M${BOX.width} ${from}C${WIDTH / 2} ${from} ${WIDTH / 2} ${to} ${WIDTH - BOX.width} ${to}`;
      const thickness = (1 + (THICKEST * count) / mappings.length).toFixed(1);
      return markup`<path d="${path}" stroke-width="${thickness}"><title>${action} → ${server}: ${count}</title></path>`;
    }),
  );
  const boxes = (middles: Map<string, number>, counts: Map<string, number>, x: number): Markup[] =>
    [...middles].map(
      ([
        name,
        y,
      ]) => markup`<rect x="${x + 1}" y="${y - BOX.height / 2}" width="${BOX.width - 2}" height="${BOX.height}" rx="5"/>
<text x="${x + 10}" y="${y + 4}">${excerpt(name, LONGEST_LABEL)} (${counts.get(name) ?? 0})</text>`,
    );
  return markup`<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${label}">
${lines}${boxes(left, inputs, 0)}${boxes(right, servers, WIDTH - BOX.width)}</svg>`;
}
