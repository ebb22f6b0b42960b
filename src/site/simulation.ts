import type { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import type { Simulator } from '../simulator/simulator';
import type { SetupSource } from './running-setup';

/** Makes a simulator run the mappings of a setup, also after it changes. Returns the function that ends that. */
export function playSetup(
  simulator: Simulator,
  store: SetupSource,
  failed: (error: GeviError) => void,
  warn: (warning: Message) => void,
): () => void {
  return store.watch({
    changed: (snapshot) =>
      simulator.loadMappings(snapshot.mappings(), snapshot.servers()).forEach((warning) => warn(warning)),
    failed,
  });
}
