// What the running server nodes know, which variables and uploads keep from being read off the flows.
import { GeviError, within } from '../../common/errors';
import { isBlank } from '../../common/validation';
import type { Control } from '../../control/control';
import { defaultNames } from '../../simulator/devices';
import type { Site } from '../../site/site';
import type { Snapshot } from '../../stores/setup-store';
import type { FlowNode } from './rewrite';
import type { EmbeddedNodeRed } from './node-red';
import type { SimulatedServer } from './simulated-server';

interface ServerNode {
  /** Throws if its settings are wrong. */
  getServer(): { site: Site; control: Control };
}

export function runningServerOf(nodeRed: EmbeddedNodeRed, id: string): ReturnType<ServerNode['getServer']> | undefined {
  return (nodeRed.node(id) as Partial<ServerNode> | undefined)?.getServer?.();
}

export const siteOf = (nodeRed: EmbeddedNodeRed, id: string): Site | undefined => runningServerOf(nodeRed, id)?.site;

/** Those on a transport that brings a setup along get one as a file: the given one, or the simulator's own. */
export function withSetupFiles(nodes: FlowNode[], pathFor: (isSimulator: boolean) => string | undefined): FlowNode[] {
  return nodes.map((node) => {
    const { type, transport, product, setupFile } = node;
    const hasSetup = transport === 'simulator' || transport === 'bridge' || transport === 'sdk-bridge';
    if (type !== 'gevi-server' || !hasSetup || !isBlank(setupFile)) return node;
    const isGevisoft = isBlank(product) || product === 'gevisoft';
    return isGevisoft ? { ...node, setupFile: pathFor(transport === 'simulator') } : node;
  });
}

/** Gives the server the site's devices. Throws if the inventory cannot be read, as its names would all be unknown. */
export function equip(server: SimulatedServer, site: Site): void {
  const failure = site.inventoryProblems.find((problem) => problem instanceof GeviError);
  if (failure) throw failure;
  if (site.files.hasInventory) server.devices.addList(site.inventory.file);
  // A flow that was drawn on the simulator may use its names.
  else if (site.settings.transport === 'simulator') server.devices.addList(defaultNames(), false);
}

/** The setup that the site's nodes take it to run, if it has one. */
export function runningSetupOf(site: Site): Snapshot | undefined {
  let snapshot: Snapshot | undefined;
  within(site.settings.name, () =>
    site.runningSetup.watch({ changed: (now) => (snapshot = now), failed: () => undefined })(),
  );
  return snapshot;
}
