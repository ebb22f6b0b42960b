// After a reload without a deploy, the flows have lost the stamps of the last export. Until they have them back, deleting
// a mapping that was drawn for that export, or taking an edit back, would look like no change.
import type { FlowPatch } from '../../../src/mappings/flows/flow-patch';
import { applyStamps } from './apply-patch';
import { serversWithListeners } from './canvas';
import { ask, askAboutFlows } from './history-api';

/** An open dialog means that an edit is coming, and another editor may have exported since the load. */
const EVENTS = ['flows:loaded', 'editor:open'];

/** By server, the revision that the flows were stamped for. Once is enough, and lets Undo take an export's stamps back. */
const stamped = new Map<string, number>();

export function noteStamped(server: string, revision: number): void {
  stamped.set(server, revision);
}

export function restampOnce(server: string, revision: number, quiet: FlowPatch): void {
  if (stamped.get(server) === revision) return;
  noteStamped(server, revision);
  applyStamps(quiet);
}

async function restamp(server: string): Promise<void> {
  const [newest] = (await ask(server, 'state', {})).revisions;
  if (!newest || stamped.get(server) === newest.number) return;
  const { quiet } = await askAboutFlows((flows) => ask(server, 'flows', { flows }));
  restampOnce(server, newest.number, quiet);
}

/** Works whether or not the sidebar is shown. Returns the function that ends it. */
export function watchStamps(): () => void {
  const check = (): void => {
    if (!RED.user.hasPermission('gevi.write')) return;
    // The sidebar and the export report a history that cannot be read.
    for (const server of serversWithListeners()) restamp(server).catch(() => undefined);
  };
  for (const event of EVENTS) RED.events.on(event, check);
  return () => {
    stamped.clear();
    for (const event of EVENTS) RED.events.off(event, check);
  };
}
