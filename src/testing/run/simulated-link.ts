import type { DeviceList } from '../../actions/devices';
import type { ActionLine } from '../../actions/types';
import { GeviError } from '../../common/errors';
import { excerpt } from '../../common/wording';
import { BaseLink, refusal, type Delivery } from '../../links/base-link';
import type { Capabilities } from '../../links/link';
import { TEXTS as SDK_TEXTS } from '../../links/sdk-bridge/texts';
import type { CommonSettings } from '../../links/settings';
import type { SimulatedServer } from './simulated-server';
import { TEXTS } from './texts';

export const SWITCHES = /^(CrossSwitch|ViewerConnectLive|ClearVideoOutput|ViewerClear)$/;

/** Takes the place of a server node's link, with the limits of its transport. A test can cut it. */
export class SimulatedLink extends BaseLink {
  readonly capabilities: Capabilities;
  readonly listDevices?: () => Promise<DeviceList>;
  private readonly onAction = (action: ActionLine): void => {
    if (this.state === 'connected' && this.hears(action)) this.hear(action);
  };
  private readonly onReachable = (): void => {
    if (this.server.isReachable) this.setState('connected');
    else this.setState('disconnected', TEXTS.linkCut());
  };

  constructor(
    private readonly server: SimulatedServer,
    readonly address: string,
    transport: CommonSettings['transport'],
    private readonly hears: (action: ActionLine) => boolean,
  ) {
    super();
    this.capabilities = { anyAction: transport !== 'sdk-bridge' };
    if (transport === 'simulator') this.listDevices = () => Promise.resolve(server.devices.inventory.file);
  }

  open(): void {
    if (this.state !== 'closed') return;
    this.server.on('action', this.onAction).on('reachable', this.onReachable);
    this.onReachable();
  }

  close(): Promise<void> {
    this.server.off('action', this.onAction).off('reachable', this.onReachable);
    this.setState('closed');
    return new Promise((resolve) => setImmediate(resolve));
  }

  protected deliver(delivery: Delivery): void {
    const { command } = delivery;
    if (!this.capabilities.anyAction && !SWITCHES.test(command.name))
      throw new GeviError('NOT_SUPPORTED', SDK_TEXTS.onlySwitches({ name: excerpt(command.name) }));
    if (this.state !== 'connected') throw this.notSent(command);
    setImmediate(() => {
      this.server.receive(command, (reason) => {
        if (reason === undefined) delivery.succeed({ confirmed: true });
        else delivery.fail(refusal(command, reason));
      });
    });
  }
}
