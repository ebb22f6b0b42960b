// Only the runtime knows the catalog and the inventory, so it is asked what a deploy would find wrong with the nodes.
import { getOrCreate } from '../../src/common/collections';
import type { Worded } from '../../src/common/messages';
import { unsetVariableIn } from '../../src/common/variables';
import type { NodeFindings } from '../api/api-types';
import { draftOf, viewOf } from './api';
import { debounced } from './dom';
import { gevisoftOf, isAmongImported } from './mappings/canvas';
import type { EditorNode, Property } from './red';

const PER_REQUEST = 250;
const EVENTS = ['nodes:add', 'nodes:change', 'nodes:remove', 'deploy'];
/** A gateway lists its names a moment after the deploy. */
const SECOND_LOOK_MS = 3000;

function mark(node: EditorNode, problem: string | undefined, names?: Record<string, string>): void {
  const findings = { problem, names: names ?? {} };
  if (JSON.stringify(findings) !== JSON.stringify(node.geviFindings ?? { names: {} })) {
    // Node-RED moves a node whose width changes. Its saved position allows for the names, so it would creep at each load.
    if (!node.geviFindings) delete node.w;
    Object.assign(node, { geviFindings: findings, dirty: true, resize: true });
  }
  RED.editor.validateNode(node);
}

function nodesByServer(): Map<EditorNode | undefined, EditorNode[]> {
  const groups = new Map<EditorNode | undefined, EditorNode[]>();
  RED.nodes.eachNode((node) => {
    if (!node.type.startsWith('gevi-')) return;
    const server = node.d || typeof node.server !== 'string' ? undefined : RED.nodes.node(node.server);
    getOrCreate(groups, server, () => []).push(node);
  });
  return groups;
}

const settingsOf = (node: EditorNode): object => ({ ...draftOf(node).config, id: node.id, type: node.type });

const worksWithoutServer = ({ d, server, _def }: EditorNode): boolean =>
  !d && !server && (_def.defaults.server as Property | undefined)?.required === false;

/** An imported output names its devices as the list of mappings does: by its GeViSoft's inventory. */
function lenderOf(node: EditorNode): EditorNode | undefined {
  const gevisoft = node.type === 'gevi-action-out' && isAmongImported(node) ? gevisoftOf(node) : undefined;
  return gevisoft?.inventoryFile && gevisoft.id !== node.server ? gevisoft : undefined;
}

async function lentNames(nodes: EditorNode[]): Promise<NodeFindings['names']> {
  const groups = new Map<EditorNode, object[]>();
  for (const node of nodes) {
    const lender = lenderOf(node);
    if (lender) getOrCreate(groups, lender, () => []).push(settingsOf(node));
  }
  const answers = await Promise.allSettled(
    [...groups].map(([lender, lent]) => viewOf(lender, 'check', { nodes: lent })),
  );
  return Object.fromEntries(answers.flatMap((answer) => ('value' in answer ? Object.entries(answer.value.names) : [])));
}

class NodeChecker {
  /** The settings of each node and its server when it was last asked about. */
  private asked = new WeakMap<EditorNode, string>();

  forget(): void {
    this.asked = new WeakMap();
  }

  run(): void {
    for (const [server, nodes] of nodesByServer()) {
      const serverState = JSON.stringify([server && draftOf(server).config, server?.d]);
      const due = nodes.flatMap((node) => {
        const state = serverState + JSON.stringify([draftOf(node).config, lenderOf(node)?.inventoryFile]);
        if (this.asked.get(node) === state) return [];
        this.asked.set(node, state);
        return { node, state };
      });
      for (let at = 0; at < due.length; at += PER_REQUEST) void this.ask(server, due.slice(at, at + PER_REQUEST));
    }
  }

  private async ask(server: EditorNode | undefined, due: { node: EditorNode; state: string }[]): Promise<void> {
    const nodes = due.flatMap(({ node }) => (server || worksWithoutServer(node) ? settingsOf(node) : []));
    // Without an answer nothing is known to be wrong, and the deploy checks in any case.
    const found: Partial<Worded<NodeFindings>> =
      nodes.length > 0 ? await viewOf(server, 'check', { nodes }).catch(() => ({})) : {};
    const lent = await lentNames(due.map(({ node }) => node));
    const current = due.filter(({ node, state }) => this.asked.get(node) === state);
    if (server && current.length > 0) {
      // A variable may get its value only with the deploy.
      mark(server, unsetVariableIn(draftOf(server).config) === undefined ? found.server?.problem : undefined);
    }
    const problems = new Map(found.problems?.map(({ id, problem }) => [id, problem]));
    // The simulator's own names are not those of the site that a setup came from.
    const hasOwnNames = server?.transport !== 'simulator' || Boolean(server.inventoryFile);
    const namesOf = (node: EditorNode): Record<string, string> => ({
      ...((hasOwnNames || !isAmongImported(node)) && found.names?.[node.id]),
      ...lent[node.id],
    });
    for (const { node } of current) mark(node, problems.get(node.id), namesOf(node));
    // At once, since a node without a width cannot be dragged.
    RED.view.redraw(true, true);
  }
}

/** Keeps the red triangles true as the flows are edited. Returns the function that ends this. */
export function watchNodes(): () => void {
  const checker = new NodeChecker();
  const check = debounced(() => checker.run(), 20);
  const checkAll = (): void => {
    checker.forget();
    check();
  };
  const afterDeploy = (): void => {
    checkAll();
    setTimeout(checkAll, SECOND_LOOK_MS);
  };
  const listenerFor = (event: string): (() => void) => (event === 'deploy' ? afterDeploy : check);
  for (const event of EVENTS) RED.events.on(event, listenerFor(event));
  return () => {
    for (const event of EVENTS) RED.events.off(event, listenerFor(event));
  };
}
