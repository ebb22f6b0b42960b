import type { Lasting, Tell } from '../../host/seat';
import type { Server } from '../../host/server-node';
import type { GeviError } from '../../src/common/errors';
import { inWords } from '../../src/common/messages';
import type { Received } from '../../src/mqtt/session';
import type { MqttSettings } from '../../src/mqtt/settings';
import { SiteOnMqtt } from '../../src/mqtt/site-on-mqtt';
import type { Video } from '../../src/video/video';
import type { NodeHost } from '../common/node-host';
import type { Places } from './places';
import { TEXTS } from './texts';

/** A fault leaves the status after this time, or when something has gone through. */
const FAULT_SHOWN_MS = 30_000;

export type BrokerState = 'connecting' | 'online' | GeviError;

export interface ConnectionUser {
  host: NodeHost;
  onBroker(state: BrokerState): void;
  onFault(error: GeviError, command?: Received): void;
  onRecovered(): void;
}

/** A node's session with its broker. It goes on through a deploy, so no topic is cleared and no event is missed. */
export class Connection implements Lasting {
  broker: BrokerState = 'connecting';
  /** The server's picture settings may change while it runs. */
  video: Video | undefined;
  /** For the audit log. */
  readonly identity: { id: string; name?: string };
  private running: SiteOnMqtt | undefined;
  /** Runs while the status shows a fault. */
  private faultTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: MqttSettings,
    private readonly server: Server,
    private readonly node: NodeHost['node'],
    private readonly places: Places,
    private readonly tell: Tell<ConnectionUser>,
  ) {
    this.identity = { id: node.id };
  }

  /** One that is running publishes what a deploy has changed. */
  start(): void {
    if (this.running) {
      this.running.publisher.resume();
      return;
    }
    const { settings, server, identity, tell } = this;
    const { name, site, control } = server;
    const nodesStarted = (): Promise<void> => new Promise((resolve) => tell(() => resolve()));
    this.running = new SiteOnMqtt(
      settings,
      { name, site, control, video: () => this.video, nodesStarted },
      identity,
      (error, command) => this.running && this.onFault(error, command),
      (warning) => tell((user) => user.host.warnOnce(warning)),
    );
    this.running.publisher.on('state', (state) => this.setBroker(state)).on('success', () => this.recover());
    this.setBroker('connecting');
  }

  setBroker(state: BrokerState): void {
    this.broker = state;
    this.tell((user) => user.onBroker(state));
  }

  async close(): Promise<void> {
    const closing = this.running?.close() ?? Promise.resolve(0);
    this.running?.publisher.removeAllListeners('state');
    this.running = undefined;
    clearTimeout(this.faultTimer);
    this.faultTimer = undefined;
    this.places.waitFor(closing);
    const count = await closing;
    if (count > 0) this.node.warn(inWords(TEXTS.eventsLost({ count })));
  }

  private onFault(error: GeviError, command?: Received): void {
    this.tell((user) => user.onFault(error, command));
    clearTimeout(this.faultTimer);
    this.faultTimer = setTimeout(() => this.recover(), FAULT_SHOWN_MS);
  }

  private recover(): void {
    if (!this.faultTimer) return;
    clearTimeout(this.faultTimer);
    this.faultTimer = undefined;
    this.tell((user) => user.onRecovered());
  }
}
