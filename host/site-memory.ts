import { BoundedMap } from '../src/common/collections';
import type { DeviceStates } from '../src/site/device-states';
import type { History } from '../src/site/history';
import type { Site } from '../src/site/site';

const SERVERS_REMEMBERED = 1000;

/** Carries states and history from a server node to the one that a deploy puts in its place. */
export class SiteMemory {
  private readonly left = new BoundedMap<
    string,
    { states: Pick<DeviceStates, 'known'>; history: Pick<History, 'kept'> }
  >(SERVERS_REMEMBERED);

  leave(name: string, { states, history }: Site): void {
    this.left.set(name, { states: { known: states.known }, history: { kept: history.kept } });
  }

  takeUp(name: string, { states, history }: Site): void {
    const left = this.left.get(name);
    this.left.delete(name);
    if (!left) return;
    states.takeOver(left.states);
    history.takeOver(left.history);
  }

  /** What nobody has taken up once the flows run belongs to a server that is gone. */
  clear(): void {
    this.left.clear();
  }
}
