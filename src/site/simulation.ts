import type { GeviError } from '../common/errors';
import type { Simulator } from '../simulator/simulator';
import type { SetupStore } from '../stores/setup-store';

/** Makes a simulator run the mappings of a setup, also after it changes. Returns the function that ends that. */
export function playSetup(simulator: Simulator, store: SetupStore, failed: (error: GeviError) => void): () => void {
  return store.watch({
    changed: (snapshot) => simulator.loadMappings(snapshot.mappings(), snapshot.servers()),
    failed,
  });
}
