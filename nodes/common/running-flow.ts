// What Node-RED knows of a node and has no API for. Its list of all nodes lacks those of a subflow from a module.
import type { Node } from 'node-red';
import { isBlank } from '../../src/common/validation';

type Configs = Record<string, Record<string, unknown> | undefined>;

/** A tab, or an instance of a subflow. */
interface RunningFlow {
  parent?: RunningFlow;
  flow?: { nodes?: Configs; configs?: Configs };
  env?: { name: string; value?: unknown }[];
  subflowDef?: { name?: string };
  subflowInstance?: { id: string; name?: string };
}

/** From the innermost outwards. */
function flowsAround(node: Node): RunningFlow[] {
  const flows: RunningFlow[] = [];
  for (let flow = (node as { _flow?: RunningFlow })._flow; flow; flow = flow.parent) flows.push(flow);
  return flows;
}

/** Its settings before Node-RED has filled in the variables. */
export function writtenSettings(node: Node): Record<string, unknown> {
  const { nodes, configs } = flowsAround(node)[0]?.flow ?? {};
  return nodes?.[node.id] ?? configs?.[node.id] ?? {};
}

/** Whether the nearest tab or instance that has the variable leaves its field empty. */
export function isLeftEmpty(node: Node, variable: string): boolean {
  const entry = flowsAround(node)
    .flatMap(({ env = [] }) => env)
    .find(({ name }) => name === variable);
  return entry !== undefined && isBlank(entry.value);
}

/** The instances of subflows that the node is in, as in `North/Gate`. One without a name goes by its subflow's. */
export function instanceOf(node: Node): string | undefined {
  const names = flowsAround(node).flatMap(({ subflowInstance: instance, subflowDef }) =>
    instance ? instance.name || subflowDef?.name || instance.id : [],
  );
  return names.reverse().join('/') || undefined;
}
