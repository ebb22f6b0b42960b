// Node-RED loads every node's file at its start. So that file is small, and the rest loads when a flow first uses it.
import { createRequire } from 'node:module';
import type { Node, NodeAPI, NodeDef } from 'node-red';
import { nodeChecks, type ChecksOf } from '../../host/node-checks';
import type { NodeHost } from './node-host';
import type * as Runner from './node-runner';

/** What a node's `runtime.ts` exports. */
interface NodeRuntime {
  start(host: NodeHost): unknown;
  checksOf?: ChecksOf;
}

type Options = Parameters<NodeAPI['nodes']['registerType']>[2];

let runner: typeof Runner | undefined;

/** `entry` is the file that Node-RED loads. */
export function nodeType(type: string, entry: string, options?: Options): (RED: NodeAPI) => void {
  let loaded: NodeRuntime | undefined;
  const runtime = (): NodeRuntime => (loaded ??= createRequire(entry)('./runtime') as NodeRuntime);
  nodeChecks.set(type, (...given) => runtime().checksOf?.(...given) ?? []);
  return (RED) => {
    RED.nodes.registerType(
      type,
      function (this: Node, config: NodeDef) {
        runner ??= createRequire(__filename)('./node-runner') as typeof Runner;
        runner.startNode(RED, this, config, (host) => runtime().start(host));
      },
      options,
    );
  };
}
