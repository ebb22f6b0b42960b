// What the page, JUnit and the terminal say alike.
import { joined, type Message, type Phrase } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import { TEXTS as COMMON } from '../../common/texts';
import { quoted, someOf } from '../../common/wording';
import type { Failure, Happening, NodeRef, RunResult, TestResult } from '../result';
import { TEXTS } from './texts';

export const testsThat = ({ tests }: RunResult, outcome: TestResult['outcome']): TestResult[] =>
  tests.filter((test) => test.outcome === outcome);

export function verdictOf(result: RunResult): Message {
  const count = result.tests.length;
  const remarked = result.tests.filter(({ remarks }) => remarks.length > 0).length;
  const remarks = remarked > 0 ? TEXTS.someRemarks({ count: remarked }) : undefined;
  if (result.passed) return TEXTS.allPassed({ count }).and(remarks);
  const notRun = testsThat(result, 'not run').length;
  return TEXTS.notPassed({ count, failed: testsThat(result, 'failed').length }).and(
    notRun > 0 ? TEXTS.someNotRun({ count: notRun }) : undefined,
    remarks,
  );
}

export function reachOf({ nodes, mappings }: RunResult): Message {
  const counts = ({
    total,
    unreached,
  }: {
    total: number;
    unreached: unknown[];
  }): { total: number; reached: number } => ({
    total,
    reached: total - unreached.length,
  });
  return joined(
    [
      nodes.total > 0 ? TEXTS.nodesReached(counts(nodes)) : undefined,
      mappings.total > 0 ? TEXTS.mappingsReached(counts(mappings)) : undefined,
    ],
    ' ',
  );
}

const placeOf = ({ name, tab }: NodeRef): Phrase =>
  tab ? TEXTS.onTab({ node: quoted(name), tab: quoted(tab) }) : quoted(name);

export function failureMessage({ row, problem, nodes }: Failure): Message {
  return problem
    .and(nodes.length > 0 ? TEXTS.lookAt({ nodes: someOf(nodes.map(placeOf)) }) : undefined)
    .at(COMMON.row({ row }));
}

export const remarkMessage = (remark: Failure): Message => failureMessage(remark).at(TEXTS.remark());

/** As `+8:00:01.500`. */
export function elapsed(ms: number): Phrase {
  if (ms < 0) return TEXTS.atStart();
  return `+${Math.floor(ms / 3_600_000)}:${new Date(ms).toISOString().slice(14, 23)}`;
}

/** A happening's text, with what sent it. */
export function detailOf({ kind, text, node, mapping }: Happening): Message {
  const isAction = kind === 'sent' || kind === 'refused';
  const byNode = isAction && node ? TEXTS.byNode({ node: quoted(node.name) }) : undefined;
  return joined([maskWithin(text), mapping === undefined ? byNode : TEXTS.byMapping({ id: mapping })], ' ');
}

export function softwareOf({ versions }: RunResult): string {
  const { pack, node, nodeRed } = versions;
  return [`gevi ${pack}`, ...(nodeRed ? [`Node-RED ${nodeRed}`] : []), `Node.js ${node}`].join(', ');
}
