// A stand-in passes nothing on. So behind one that got a msg, "nothing came" proves nothing.
import { quoted } from '../../common/wording';
import type { Failure } from '../result';
import type { Check, Resolved } from './compile';
import type { FlowNodes, RunningNode } from './flow-nodes';
import { SENDING_TYPES } from './rewrite';
import { FAILURES, REMARKS } from './texts';

/** Whether it is met when nothing happens. */
export const isNegative = (check: Check): boolean =>
  check.type === 'nothing else' ||
  ('isForbidden' in check && check.isForbidden) ||
  (check.type === 'shows' && check.camera === undefined);

const setsVariable = ({ config }: RunningNode): boolean =>
  /(flow|global)\s*\.\s*set\b|"(pt|fieldType)":"(flow|global)"/.test(JSON.stringify(config));

export class DeadEnds {
  private readonly holders = new Set<RunningNode>();
  /** The plan has a row for what they get, and so knows where its view ends. */
  private readonly known: Set<RunningNode>;

  constructor(
    private readonly nodes: FlowNodes,
    allChecks: Check[],
  ) {
    this.known = new Set(allChecks.flatMap((check) => (check.type === 'msg' && !check.isForbidden ? check.node : [])));
  }

  got(node: RunningNode): void {
    if (node.hidesLogic) this.holders.add(node);
  }

  /** The plan has said what the real node would emit. */
  answered(node: RunningNode): void {
    this.holders.delete(node);
  }

  forget(): void {
    this.holders.clear();
  }

  /** Each stand-in is named once, at the first row that it could have failed. */
  judge(checks: Resolved<Check>[]): { failures: Failure[]; remarks: Failure[] } {
    const [failures, remarks]: [Failure[], Failure[]] = [[], []];
    const negative = checks.filter(isNegative);
    for (const holder of negative.length > 0 ? this.holders : []) {
      const behind = this.nodes.behind(holder);
      const canSend = [...behind].some(({ ref }) => SENDING_TYPES.includes(ref.type));
      const blind = negative.find((check) => (check.type === 'msg' ? behind.has(check.node) : canSend));
      // A variable needs no wire to those that read it.
      const isWireless = holder.ref.type === 'function' || [...behind].some(setsVariable);
      const check = blind ?? (isWireless ? negative[0] : undefined);
      if (!check) continue;
      const [name, place] = [quoted(holder.ref.name), { row: check.step.row, nodes: [holder.ref] }];
      if (blind && !this.known.has(holder)) failures.push({ ...place, problem: FAILURES.behindStandIn({ name }) });
      else remarks.push({ ...place, problem: REMARKS.standIn({ name }) });
      this.holders.delete(holder);
    }
    return { failures, remarks };
  }
}
