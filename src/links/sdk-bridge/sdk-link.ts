import type { Camera, Device, DeviceList, Monitor } from '../../actions/devices';
import type { Dialect } from '../../actions/format';
import { routeChangeOf } from '../../actions/routing';
import type { ActionLine } from '../../actions/types';
import { asGeviError, GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { excerpt } from '../../common/wording';
import { formatAddress } from '../address';
import type { Delivery } from '../base-link';
import { reasonOf } from '../remote/call-error';
import { listenForEvents } from '../remote/event-socket';
import { QueuedLink } from '../remote/queued-link';
import { Reconnector, type Attempt } from '../remote/reconnector';
import type { RemoteSettings } from '../remote/settings';
import { REASONS, SKIPPED } from '../texts';
import { textIn, valueIn } from './fields';
import type { SdkClient, SdkRequest } from './sdk-client';
import { actionOfEvent } from './sdk-events';
import { TEXTS } from './texts';

const LISTING_DEADLINE_MS = 10_000;

function deviceOf(item: unknown): Device {
  return { number: Number(textIn(item, 'id') || NaN), name: textIn(item, 'name') };
}

function cameraOf(item: unknown): Camera {
  const [ptz, status] = [valueIn(item, 'has_ptz'), /(?:^|_)(on|off)line$/i.exec(textIn(item, 'status'))?.[1]];
  return {
    ...deviceOf(item),
    ...(typeof ptz === 'boolean' && { ptz }),
    ...(status && { online: status.toLowerCase() === 'on' }),
  };
}

/** Protobuf cannot tell an empty monitor from a bridge that does not know, so 0 says nothing. */
function monitorOf(item: unknown): Monitor {
  const camera = Number(textIn(item, 'current_camera_id'));
  return { ...deviceOf(item), ...(camera > 0 && { camera }) };
}

/** The third-party SDK bridge: switching over gRPC, and events over a WebSocket of another service. */
export class SdkLink extends QueuedLink {
  readonly capabilities = { anyAction: false };
  /** Per connection: its state, or why it is down. */
  private readonly connections = new Map<Reconnector, 'connecting' | 'up' | Message>();
  private readonly requests: Reconnector;
  /** It has failed to answer, and has not answered since. */
  private isHung = false;

  constructor(
    readonly client: SdkClient,
    private readonly settings: RemoteSettings,
    private readonly dialect: Dialect,
  ) {
    super(settings);
    this.requests = this.keepUp(formatAddress(settings), (attempt, up) => {
      attempt.onEnd(() => client.channel.reset());
      client.channel.watch(
        () => void this.onChannelUp(attempt, up),
        (reason) => attempt.failed(reason),
      );
    });
    if (settings.eventsUrl === undefined) return;
    const url = new URL(settings.eventsUrl);
    this.keepUp(url.host, (attempt, up) =>
      listenForEvents(url, {}, attempt, { opened: up, message: (json, text) => this.onEvent(json, text) }),
    );
  }

  async listDevices(): Promise<DeviceList> {
    const list = async <T extends Device>(
      operation: 'listCameras' | 'listMonitors',
      read: (item: unknown) => T,
    ): Promise<T[]> =>
      this.client.can(operation)
        ? (await this.client.list(operation, LISTING_DEADLINE_MS))
            .map(read)
            .filter(({ number }) => Number.isSafeInteger(number))
        : [];
    const [cameras, monitors] = await Promise.all([list('listCameras', cameraOf), list('listMonitors', monitorOf)]);
    return { cameras, monitors };
  }

  /** Asks for a list, which changes nothing. A refusal is an answer too. */
  async check(): Promise<boolean> {
    const operation = (['listMonitors', 'listCameras'] as const).find((each) => this.client.can(each));
    try {
      if (operation) await this.client.send(this.client.request(operation), this.settings.replyDeadline);
    } catch (thrown) {
      const error = asGeviError(thrown);
      if (error.code === 'NO_REPLY') this.onNoAnswer(error);
      if (['NO_REPLY', 'LINK_DOWN', 'LINK_LOST'].includes(error.code)) return false;
    }
    this.isHung = false;
    return true;
  }

  /** Commands do not depend on the event stream. */
  protected get canSend(): boolean {
    return this.connections.get(this.requests) === 'up';
  }

  protected connect(): void {
    for (const connection of this.connections.keys()) this.connections.set(connection, 'connecting');
    for (const connection of this.connections.keys()) connection.start();
  }

  protected disconnect(): void {
    for (const connection of this.connections.keys()) {
      this.connections.set(connection, 'connecting');
      connection.stop();
    }
    this.client.channel.reset();
  }

  protected override deliver(delivery: Delivery): void {
    this.requestFor(delivery.command);
    super.deliver(delivery);
  }

  protected async dispatch(): Promise<void> {
    const delivery = this.takeNext()?.delivery;
    if (!delivery) return;
    try {
      await this.client.send(this.requestFor(delivery.command), this.settings.replyDeadline);
      this.settleInFlight(delivery, () => delivery.succeed({ confirmed: true }));
    } catch (thrown) {
      const error = asGeviError(thrown);
      if (error.code === 'NO_REPLY') this.onNoAnswer(error);
      this.failInFlight([delivery], error);
    }
  }

  private onNoAnswer(error: GeviError): void {
    this.isHung = true;
    this.requests.renew(reasonOf(error));
  }

  /** gRPC connects to a bridge whose calls all hang. */
  private async onChannelUp(attempt: Attempt, up: () => void): Promise<void> {
    const intervalMs = this.settings.heartbeat * 1000;
    const answers = this.isHung || intervalMs > 0 ? await this.check() : true;
    if (!answers) attempt.failed(REASONS.noAnswer({ address: this.address }));
    if (!attempt.isCurrent) return;
    const heartbeat = intervalMs > 0 ? setInterval(() => void this.check(), intervalMs) : undefined;
    attempt.onEnd(() => clearInterval(heartbeat));
    up();
  }

  private requestFor(command: ActionLine): SdkRequest {
    const change = /^(CrossSwitch|ViewerConnectLive|ClearVideoOutput|ViewerClear)$/.test(command.name)
      ? routeChangeOf(command, this.dialect)
      : undefined;
    if (change?.command === 'clear') return this.client.request('clearMonitor', { monitor: change.monitor });
    if (change?.command === 'switch') {
      const { camera, monitor, mode } = change;
      return this.client.request('crossSwitch', { camera, monitor, ...(mode && { mode }) });
    }
    throw new GeviError('NOT_SUPPORTED', TEXTS.onlySwitches({ name: excerpt(command.name) }));
  }

  private keepUp(peer: string, connect: (attempt: Attempt, up: () => void) => void): Reconnector {
    const note = (state: 'up' | Message): void => {
      this.connections.set(connection, state);
      this.pump();
      const states = [...this.connections.values()];
      const problem = states.find((each) => typeof each !== 'string');
      if (this.state !== 'closed' && (problem || states.every((each) => each === 'up')))
        this.setState(problem ? 'disconnected' : 'connected', problem);
      if (this.isReady && this.state !== 'connected') this.emit('ready');
    };
    const start = (attempt: Attempt): void =>
      connect(attempt, () => {
        attempt.succeeded();
        note('up');
      });
    const connection: Reconnector = new Reconnector(peer, start, note);
    this.connections.set(connection, 'connecting');
    return connection;
  }

  private onEvent(json: unknown, text: string): void {
    const action = actionOfEvent(json, this.dialect);
    if (!action) this.skip(SKIPPED.noEvent({ text: excerpt(text) }));
    else if (this.state !== 'closed') this.hear(action);
  }
}
