import { setImmediate as nextTurn } from 'node:timers/promises';
import type { DeviceList } from '../actions/devices';
import type { ActionLine } from '../actions/types';
import type { Simulator } from '../simulator/simulator';
import { BaseLink, refusal, type Delivery } from './base-link';

export const SIMULATOR_ADDRESS = 'the simulator';

/** A link to a simulator in the same process. */
export class SimulatorLink extends BaseLink {
  readonly capabilities = { anyAction: true };
  readonly address = SIMULATOR_ADDRESS;
  private readonly onAction = (action: ActionLine): void => this.hear(action);

  constructor(readonly simulator: Simulator) {
    super();
  }

  open(): void {
    if (this.state !== 'closed') return;
    this.simulator.on('action', this.onAction);
    this.setState('connected');
  }

  listDevices(): Promise<DeviceList> {
    return Promise.resolve(this.simulator.listDevices());
  }

  async close(): Promise<void> {
    this.simulator.off('action', this.onAction);
    this.setState('closed');
    await nextTurn();
  }

  protected deliver(delivery: Delivery): void {
    // A server answers later; a flow that feeds itself must not starve the event loop.
    setImmediate(() => {
      this.simulator.receive(delivery.command.text, (reason) => {
        if (reason === undefined) delivery.succeed({ confirmed: true });
        else delivery.fail(refusal(delivery.command, reason));
      });
    });
  }
}
