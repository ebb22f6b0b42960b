// Mappings that leave the file to run in Node-RED.
import { Catalog } from '../../actions/catalog';
import { unlessRefused } from '../../common/errors';
import type { Message } from '../../common/messages';
import { isList, isRecord } from '../../common/records';
import { MASK } from '../../common/secrets';
import { quoted } from '../../common/wording';
import { isRemark } from '../../setup/edits/stored-names';
import { maskMapping, readMapping, type Mapping, type MappingOutput } from '../../setup/views/mappings';
import { goesToDisabledServer } from '../../setup/views/servers';
import type { BaseMappings, Stored } from '../base-mappings';
import { captionOfRule } from '../history/diff';
import type { Moved } from '../history/revision';
import { HISTORY_TEXTS } from '../history/texts';
import { commandForOutput } from '../output-command';
import { Plan } from '../plan';
import { TEXTS } from '../texts';
import { hasUnpairedName } from '../unmatchable';
import { drawMapping, type Drawing } from './drawing';
import { DRAWING_TEXTS } from './drawing-texts';
import { mappingOf } from './drawn-mapping';
import type { Export } from './export';
import type { GraphNode } from './flow-graph';
import { fromLiteralName } from './literal-text';
import { movedEntriesOf } from './moved-list';
import { isSameGevisoft } from './ownership';
import type { Pair } from './pairing';
import { provenanceSchema } from './provenance';
import { traceMapping } from './read-drawing';
import { sendersOf, sharedSenders } from './redraw';
import { ServerAliases } from './server-aliases';

/** GeViSet's import and a deploy cannot be made at once. */
export const moveSteps = (): Message[] => [
  HISTORY_TEXTS.moveStepCheck(),
  HISTORY_TEXTS.moveStepDeploy(),
  HISTORY_TEXTS.moveStepImport(),
];

/** Why the mapping, as an import draws it, could not run. `pair` has its nodes, if there are any. */
function obstacleOf(
  { mapping }: Stored,
  drawing: Drawing,
  pair: Pair | undefined,
  catalog: Catalog,
): Message | undefined {
  const drawn = pair?.standing === 'theirs' ? undefined : pair?.candidate?.drawing;
  const isUnmasked =
    drawn !== undefined && !JSON.stringify([drawn.input, drawn.outputs.map(({ params }) => params)]).includes(MASK);
  // An output to a disabled recorder does nothing on the server either.
  const matters = (reason: Message | undefined): boolean =>
    reason !== undefined &&
    !reason.is(DRAWING_TEXTS.disabledServer) &&
    !(isUnmasked && reason.is(DRAWING_TEXTS.holdsSecret));
  const isUnsendable = ({ product, name, params }: MappingOutput): boolean =>
    product === 'gevisoft' &&
    hasUnpairedName(
      name,
      Object.keys(params).filter((each) => !isRemark(each)),
      catalog,
    );
  return (
    [drawing.input, ...drawing.outputs].map(({ disabled }) => disabled).find(matters) ??
    (mapping.outputs.some(isUnsendable) ? HISTORY_TEXTS.moveUnpairedOutput() : undefined)
  );
}

export const filteredNames = ({ filters }: GraphNode): string[] =>
  (isList(filters) ? filters : []).flatMap(
    (row) => (isRecord(row) && typeof row.param === 'string' && row.param.trim()) || [],
  );

/** Why the nodes in the flows could not take the mapping over. */
function obstacleIn(run: Export, pair: Pair, drawing: Drawing, shared: Set<GraphNode>): Message | undefined {
  const [{ graph, base }, { listener, standing }] = [run, pair];
  if (standing === 'both') return HISTORY_TEXTS.moveConflict();
  if (!listener) return undefined;
  if (!run.listensHere(listener)) return run.switchOf(listener);
  if (standing !== 'theirs' && hasUnpairedName(String(listener.action), filteredNames(listener), base.catalog))
    return TEXTS.unpairedInput();
  const senders = sendersOf(graph, listener);
  const common = senders.find((node) => shared.has(node));
  if (common) return HISTORY_TEXTS.moveShared({ node: graph.nameOf(common) });
  const isOffAnyway = (at: number): boolean => drawing.outputs[at]?.disabled?.is(DRAWING_TEXTS.disabledServer) ?? false;
  const nodes = standing === 'theirs' ? [] : [listener, ...senders.filter((_, at) => !isOffAnyway(at))];
  const off = [...nodes, graph.get(listener.z), graph.get(listener.server)].find(
    (node) => node?.d === true || node?.disabled === true,
  );
  return off && HISTORY_TEXTS.moveDisabled({ node: graph.nameOf(off) });
}

/** A pairing is in the GeViSoft's catalog, while a recorder's server node writes the line with its own. */
function lackingCatalog({ graph, base }: Export, { mapping }: Stored, pair: Pair | undefined): Message | undefined {
  const used = new Set(pair?.listener ? sendersOf(graph, pair.listener).map(({ server }) => server) : []);
  const isLacking = (output: MappingOutput): boolean => {
    const { product, server: alias } = output;
    const [wanted, plain] = [base.catalog, Catalog.builtIn].map((catalog) =>
      unlessRefused(
        () => commandForOutput({ ...output, text: undefined }, { product, catalog, argumentForm: 'auto' }).text,
      ),
    );
    if (product === 'gevisoft' || wanted === undefined || wanted === plain) return false;
    const nodes = graph.ofType('gevi-server').filter((node) => node.product === product);
    const named = nodes.filter(({ name }) => fromLiteralName(name) === alias);
    const [own] = [named.filter(({ id }) => used.has(id)), nodes.filter(({ id }) => used.has(id)), named].flat();
    return !own?.catalogFile;
  };
  const output = mapping.outputs.find((each) => !goesToDisabledServer(each, base.servers) && isLacking(each));
  return output && HISTORY_TEXTS.moveNeedsCatalog({ action: output.name ?? '', alias: quoted(output.server ?? '') });
}

/** Takes mappings out of the file, unless their nodes could not do what they did. `run` has the flows, if there are any. */
export function planMove(base: BaseMappings, chosen: readonly Stored[], run?: Export): Plan {
  const plan = new Plan();
  const pairs = new Map(run?.pairs.map((pair) => [pair.stored, pair]));
  const shared = run ? sharedSenders(run.graph) : new Set<GraphNode>();
  for (const stored of chosen) {
    const { id, caption } = maskMapping(stored.mapping);
    const [place, pair] = [TEXTS.mapping({ id }), pairs.get(stored)];
    const drawing = drawMapping(stored.mapping, base.servers, base.catalog);
    const nodes = pair?.listener ? [pair.listener.id] : [];
    const isEdited = nodes.length > 0 && (pair?.standing === 'mine' || pair?.standing === 'unreadable');
    const unusable = isEdited ? undefined : obstacleOf(stored, drawing, pair, base.catalog);
    const obstacle =
      unusable ?? (run && pair && obstacleIn(run, pair, drawing, shared)) ?? (run && lackingCatalog(run, stored, pair));
    if (obstacle) plan.complain(HISTORY_TEXTS.cannotMove({ id, caption: quoted(caption) }).and(obstacle), nodes);
    else plan.add({ op: 'delete-mapping', id }, place, nodes);
    if (isEdited && !obstacle) plan.warn(HISTORY_TEXTS.movesWithEdits().at(place), nodes);
  }
  return plan;
}

/** A simulated GeViSoft only reports an output for a recorder, while nodes really send it to that one's simulator. */
export function inventorySteps({ graph, pairs }: Export, moved: readonly Moved[], catalog: Catalog): Message[] {
  const identities = new Set(moved.map(({ identity }) => identity));
  const senders = pairs.flatMap(({ identity, listener }) =>
    listener && identities.has(identity) ? sendersOf(graph, listener) : [],
  );
  const used = new Set(senders.map(({ server }) => server));
  const aliases = new Set(moved.flatMap(({ rule }) => readMapping(rule, catalog).outputs.map(({ server }) => server)));
  return graph
    .ofType('gevi-server')
    .filter(({ id, name }) => used.has(id) || aliases.has(fromLiteralName(name)))
    .filter(({ transport, inventoryFile }) => transport === 'simulator' && !inventoryFile)
    .map(({ id, name }) => HISTORY_TEXTS.moveStepInventory({ name: quoted(name || id) }));
}

/** Whether a node or a tab's entry is for the history's GeViSoft. */
export function isHere({ graph, history }: Export, server: unknown): boolean {
  return !history || isSameGevisoft(graph, server, history.line.server);
}

export const isMovedHere = (run: Export, listener: GraphNode): boolean =>
  provenanceSchema.safeParse(listener.mapping).data?.moved === true &&
  isHere(run, listener.server) &&
  (listener.server === run.history?.line.server || !run.isOfOtherServer(listener));

/** The action-in nodes of this server's mappings that have left the file, by whichever tool. */
export function movedListenersOf(run: Export): GraphNode[] {
  const inferred = run.pairs.flatMap(({ standing, listener }) => (standing === 'moved' && listener) || []);
  return [...run.movedNodes.filter((node) => isMovedHere(run, node)), ...inferred];
}

/** Nodes that have left their group, as for a subflow, keep the caption with which they were moved. */
export function movedCaptionOf({ graph, history, pairs }: Export, listener: GraphNode): string {
  const own = graph.ownGroupOf(listener)?.name || listener.name;
  if (own) return own;
  const origin = provenanceSchema.safeParse(listener.mapping).data;
  const identity = origin?.identity ?? pairs.find((pair) => pair.listener === listener)?.identity;
  const left = history?.line.newest.moved.find((each) => each.identity === identity);
  if (left) return captionOfRule(left.rule);
  const entries = graph.ofType('tab').flatMap(movedEntriesOf);
  return entries.find(({ node }) => node === (origin?.node ?? listener.id))?.caption ?? '';
}

/** What runs in these flows in place of the file, so without disabled nodes. What is no mapping any more has a `problem`. */
export function movedMappingsOf(run: Export): Mapping[] {
  const { catalog } = run.base;
  const isOff = (node: GraphNode | undefined): boolean => node?.d === true || node?.disabled === true;
  const isRunning = (listener: GraphNode): boolean => !isOff(listener) && !isOff(run.graph.get(listener.z));
  const aliases = new ServerAliases(run.graph, run.base, new Plan());
  return movedListenersOf(run)
    .filter(isRunning)
    .map((listener) => {
      const id = provenanceSchema.safeParse(listener.mapping).data?.id ?? 0;
      const { drawing: drawn, senders = [] } =
        unlessRefused(() => traceMapping(run.graph, aliases, listener, catalog)) ?? {};
      const sends = (node: GraphNode | undefined): boolean => !isOff(node) && String(node?.mirror) !== 'true';
      const drawing = drawn && { ...drawn, outputs: drawn.outputs.filter((_, at) => sends(senders[at])) };
      const mapping = drawing && unlessRefused(() => mappingOf(id, drawing, catalog));
      const caption = movedCaptionOf(run, listener);
      if (mapping) return { ...mapping, caption };
      const name = typeof listener.action === 'string' ? listener.action : null;
      return { id, caption, input: { name, code: null, params: {}, problem: HISTORY_TEXTS.seeFlows() }, outputs: [] };
    });
}
