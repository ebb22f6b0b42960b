import type { Message } from '../../common/messages';
import { describe } from '../../common/wording';
import type { Export } from '../flows/export';
import { applyPatch, type FlowPatch } from '../flows/flow-patch';
import { exportToLine } from '../flows/from-flows';
import { placesIn, type Placed } from '../flows/places';
import type { Line } from './revision';
import { HISTORY_TEXTS } from './texts';

/** Names each rule that only the flows run, and that they would not run after a patch. `line` is as it is by then. */
export function stoppedBy(
  run: Export,
  line: Line,
  patchFor: (line: Line) => FlowPatch,
  before = placesIn(run),
): Message[] {
  const isOnlyHere = ({ place }: Placed): boolean => place === 'node-red';
  if (!before.some(isOnlyHere)) return [];
  const flows = applyPatch(run.graph.nodes, patchFor(line));
  const after = placesIn(exportToLine(flows, { line, choices: new Map() }, run.base.catalog, { tabs: run.tickedTabs }));
  const running = new Set(after.flatMap(({ identity, place }) => (place === 'nowhere' ? [] : identity)));
  return before
    .filter((rule) => isOnlyHere(rule) && !running.has(rule.identity))
    .map(({ caption }) => HISTORY_TEXTS.wouldStop({ caption: describe(caption) }));
}
