// Where each rule runs. That follows from two facts alone: whether the server holds it, and whether nodes send for it.
import { BaseMappings } from '../base-mappings';
import { captionOfRule } from '../history/diff';
import { lineOf, rulesOf } from '../history/revision';
import { maskWithin } from '../../common/secrets';
import type { Export } from './export';
import type { FlowGraph, GraphNode } from './flow-graph';
import { provenanceSchema } from './provenance';
import { sendsCommands } from './read-drawing';

export type Place = 'server' | 'node-red' | 'twice' | 'nowhere';

function placeOf(isOnServer: boolean, isSent: boolean): Place {
  if (isOnServer) return isSent ? 'twice' : 'server';
  return isSent ? 'node-red' : 'nowhere';
}

export interface Placed {
  identity: string;
  /** Without secrets. */
  caption: string;
  place: Place;
  /** The file that the flows were compared with has it. */
  isInFile: boolean;
}

export const captionsAt = (rules: readonly Placed[], wanted: Place): string[] =>
  rules.flatMap(({ place, caption }) => (place === wanted ? caption : []));

const isOff = (node: GraphNode | undefined): boolean => node?.d === true || node?.disabled === true;

/** Once a mapping has left the file, any node may do the work of its outputs. */
function sends(graph: FlowGraph, listener: GraphNode, isInFile: boolean): boolean {
  const isOn = (node: GraphNode): boolean => ![node, graph.get(node.z), graph.get(node.server)].some(isOff);
  const reached = graph.walkFrom(listener).reached.filter(({ node }) => node.type !== 'debug');
  const senders = reached.filter(({ node }) => sendsCommands(node));
  return (
    isOn(listener) &&
    (senders.length > 0 || isInFile ? senders : reached).some(
      ({ node, via }) => isOn(node) && !isOff(via) && String(node.mirror) !== 'true',
    )
  );
}

/** Without a history, the file counts as on the server. Empty where nothing says what the server holds. */
export function placesIn(run: Export): Placed[] {
  const { graph, base } = run;
  const line = run.history?.line;
  const marked = line?.onServer();
  if (line && !marked) return [];
  const inFile = new Map(base.all.map((stored) => [run.identityOf(stored), stored.rule]));
  const onServer = marked ? rulesOf(marked) : inFile;
  const moved = new Map(line?.newest.moved.map(({ identity, rule }) => [identity, rule]));

  const listeners = new Map(run.pairs.flatMap(({ identity, listener }) => (listener ? [[identity, listener]] : [])));
  let serverBase = marked ? undefined : base;
  const byContent = (key: string): string | undefined => {
    serverBase ??= marked && new BaseMappings(marked.setup.root, base.catalog);
    const stored = serverBase?.find(key);
    return stored && [...onServer].find(([, rule]) => rule === stored.rule)?.[0];
  };
  const freed = run.movedNodes
    .filter((listener) => run.listensHere(listener) && !run.isOfOtherServer(listener))
    .map((listener) => ({ listener, origin: provenanceSchema.parse(listener.mapping) }))
    .sort((a, b) => Number(a.origin.node !== a.listener.id) - Number(b.origin.node !== b.listener.id));
  const further = new Map<string, GraphNode>();
  for (const { listener, origin } of freed) {
    const isOurs = line !== undefined && lineOf(origin.identity) === line.id;
    const identity = (isOurs ? origin.identity : byContent(origin.key)) ?? origin.node ?? listener.id;
    // A copy stands in only for an original that is gone.
    if (!further.has(identity)) further.set(identity, listener);
  }

  const identities = new Set([inFile, onServer, moved, further, listeners].flatMap((each) => [...each.keys()]));
  return [...identities].flatMap((identity) => {
    const [rule, isInFile] = [
      inFile.get(identity) ?? onServer.get(identity) ?? moved.get(identity),
      inFile.has(identity),
    ];
    const nodes = [further.get(identity) ?? [], listeners.get(identity) ?? []].flat();
    const isSent = nodes.some((node) => run.listensHere(node) && sends(graph, node, isInFile));
    // A drawing that was never exported, or whose mapping was deleted, is no rule while it only mirrors.
    if (!rule && !further.has(identity) && !isSent) return [];
    const [node] = nodes;
    const drawnName = node && (graph.ownGroupOf(node)?.name || node.name || node.id);
    const caption = rule ? captionOfRule(rule) : maskWithin(drawnName ?? '');
    return { identity, caption, place: placeOf(onServer.has(identity), isSent), isInFile };
  });
}

/** For the report. `inNodeRed` counts what the nodes send beyond the file. */
export interface Running {
  inNodeRed: number;
  twice: string[];
  nowhere: string[];
}

export function runningIn(run: Export): Running {
  const rules = placesIn(run);
  const drawn = new Set(run.pairs.flatMap(({ identity, standing }) => (standing === 'moved' ? [] : identity)));
  const isSent = ({ place }: Placed): boolean => place === 'node-red' || place === 'twice';
  return {
    inNodeRed: rules.filter((rule) => isSent(rule) && !rule.isInFile && !drawn.has(rule.identity)).length,
    twice: captionsAt(rules, 'twice'),
    nowhere: captionsAt(rules, 'nowhere'),
  };
}
