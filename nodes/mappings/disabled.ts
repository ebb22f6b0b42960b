import { z } from 'zod';
import type { MappingStates } from '../../src/control/mappings/mapping-states';
import { SavedState } from '../../src/files/saved-state';
import { shortHash } from '../../src/common/hash';
import { inWords } from '../../src/common/messages';
import type { NodeHost } from '../common/node-host';
import { readLegacy, statePlace } from '../../host/state-place';
import { TEXTS } from './texts';

const keysSchema = z.array(z.string());
const savedSchema = z.object({ version: z.literal(1), disabled: keysSchema });

/**
 * Keeps a node's disabled mappings, and returns what saves them. They are not in the server's record, since a mapping
 * must stay disabled when the server gets another address.
 */
export function keepDisabled(host: NodeHost, states: MappingStates): () => void {
  const { RED, node } = host;
  const state = new SavedState(statePlace(RED, `mappings-${shortHash(node.id)}`, node, node), savedSchema);
  let saved: string | undefined;
  const write = (disabled: string[]): void => state.save(() => ({ version: 1, disabled }));
  const save = (): void => {
    const disabled = states.disabledKeys;
    if (saved === undefined || saved === disabled.join()) return;
    saved = disabled.join();
    write(disabled);
  };
  // Node-RED also calls a disabled node removed, and a deletion can be undone. So the small file stays.
  host.onClose(() => state.flush());
  host.prepare(async () => {
    const [record, legacy] = await Promise.all([state.load(), readLegacy(node, 'disabledMappings', keysSchema)]);
    if (host.isClosed) return;
    states.restore(record?.disabled ?? legacy?.value ?? []);
    saved = record?.disabled.join() ?? '';
    save();
    if (state.doubt) {
      node.warn(inWords(TEXTS.disabledInDoubt({ doubt: state.doubt })));
      // A file of this installation gives no warning at the next start.
      write(states.disabledKeys);
    }
    if (legacy) void state.flush().then(() => legacy.clear());
  });
  return save;
}
