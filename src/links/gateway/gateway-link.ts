import type { Catalog } from '../../actions/catalog';
import type { DeviceList } from '../../actions/devices';
import { recognizeLine } from '../../actions/parse';
import { asGeviError, ERROR_CODES, GeviError } from '../../common/errors';
import { MEGABYTE } from '../../common/limits';
import { verbatim, type Message } from '../../common/messages';
import { getOwn, isRecord } from '../../common/records';
import { excerpt, quoted } from '../../common/wording';
import { formatAddress } from '../address';
import type { Link, OwedEnd } from '../link';
import { reasonOf } from '../remote/call-error';
import { listenForEvents } from '../remote/event-socket';
import { QueuedLink, type Queued } from '../remote/queued-link';
import { Reconnector, type Attempt } from '../remote/reconnector';
import type { RemoteSettings, Secrets } from '../remote/settings';
import { SKIPPED } from '../texts';
import { EVENTS_PATH, eventSchema, type GatewayEvent, type PairState } from './contract';
import { GatewayClient, type SendReply } from './gateway-client';
import { TEXTS } from './texts';

const BATCH_COMMANDS = 500;
const BATCH_CHARACTERS = MEGABYTE / 2;
/** Allowed for each command that the server has yet to work through. */
const MS_PER_COMMAND = 10;

const GAPS = { restarted: TEXTS.restarted, expired: TEXTS.expired };

/** The client of `gevi bridge`. */
export class GatewayLink extends QueuedLink {
  readonly capabilities = { anyAction: true };
  readonly gateway: GatewayClient;
  /** Of a pair behind the gateway. */
  active: Link['active'];
  standby: Link['standby'];
  isSilent: Link['isSilent'];
  isSpareServed: Link['isSpareServed'];
  owedBehind: readonly OwedEnd[] = [];
  private readonly reconnector: Reconnector;
  /** The last event that we have, from which the gateway goes on after a reconnect. */
  private position: { instance: string; seq: number } | undefined;
  /** What to add to our clock to get the gateway's. It errs early, by the time that a message takes. */
  private clockOffset = 0;
  private hasServer = false;
  /** The next `open` goes on from `position`. */
  private isResuming = false;

  constructor(
    private readonly settings: RemoteSettings,
    private readonly secrets: Secrets,
    private readonly catalog: Catalog,
  ) {
    super(settings);
    this.gateway = new GatewayClient(settings, secrets);
    const connect = (attempt: Attempt): void =>
      void this.attempt(attempt).catch((error: unknown) => attempt.failed(reasonOf(error)));
    this.reconnector = new Reconnector(formatAddress(settings), connect, (reason) => this.setReady(false, reason));
  }

  get resumePoint(): string | undefined {
    return this.position && `${this.position.seq} ${this.position.instance}`;
  }

  set resumePoint(point: string | undefined) {
    const [, seq, instance] = /^(\d{1,15}) (.+)$/.exec(point ?? '') ?? [];
    this.position = instance === undefined ? undefined : { instance, seq: Number(seq) };
    this.isResuming = true;
  }

  listDevices(): Promise<DeviceList> {
    return this.gateway.listDevices();
  }

  protected get canSend(): boolean {
    return this.hasServer;
  }

  protected connect(): void {
    if (!this.isResuming) this.position = undefined;
    this.isResuming = false;
    this.reconnector.start();
  }

  protected disconnect(): void {
    this.hasServer = false;
    this.reconnector.stop();
    this.gateway.channel.reset();
  }

  protected dispatch(): Promise<void> {
    const batch: Queued[] = [];
    for (let size = 0; batch.length < BATCH_COMMANDS && size < BATCH_CHARACTERS;) {
      const queued = this.takeNext();
      if (!queued) break;
      batch.push(queued);
      size += queued.delivery.command.text.length;
    }
    return new Promise((handedOver) => void this.sendBatch(batch, handedOver).finally(handedOver));
  }

  private async sendBatch(batch: Queued[], handedOver: () => void): Promise<void> {
    const commands = batch.map(({ delivery, expires }) => ({
      text: delivery.command.text,
      notAfter: expires + this.clockOffset,
      rank: delivery.rank,
    }));
    const deadlineMs = 2 * this.settings.replyDeadline + 1000 + this.commandsInFlight * MS_PER_COMMAND;
    let failure = new GeviError('LINK_LOST', TEXTS.noOutcome());
    try {
      for await (const reply of this.gateway.send(commands, this.position?.instance ?? '', deadlineMs)) {
        handedOver();
        this.settle(batch, reply);
      }
    } catch (error) {
      failure = asGeviError(error);
      if (failure.code !== 'FORBIDDEN') this.reconnector.renew(reasonOf(failure));
    }
    this.failInFlight(
      batch.map(({ delivery }) => delivery),
      failure,
    );
  }

  private settle(batch: Queued[], { clock, outcomes }: SendReply): void {
    this.setClock(clock);
    for (const { index, confirmed, errorCode, errorMessage } of outcomes) {
      const delivery = batch[index]?.delivery;
      const code = ERROR_CODES.find((known) => known === errorCode) ?? 'REFUSED';
      if (delivery)
        this.settleInFlight(delivery, () =>
          errorCode === ''
            ? delivery.succeed({ confirmed })
            : delivery.fail(new GeviError(code, verbatim(excerpt(errorMessage, 600)))),
        );
    }
  }

  private async attempt(attempt: Attempt): Promise<void> {
    attempt.onEnd(() => this.gateway.channel.reset());
    const { product, eventsPort } = await this.gateway.describe();
    if (!attempt.isCurrent) return;
    if (product !== this.settings.product) {
      attempt.failed(TEXTS.otherProduct({ address: formatAddress(this.settings), product: quoted(product) }));
      return;
    }
    const { host, eventsUrl, hearActions, hearCameras } = this.settings;
    const url = new URL(
      eventsUrl ?? `${this.secrets.tls ? 'wss' : 'ws'}://${formatAddress({ host, port: eventsPort })}${EVENTS_PATH}`,
    );
    const query = {
      actions: hearActions,
      cameras: hearCameras.join(),
      instance: this.position?.instance,
      after: this.position?.seq,
    };
    for (const [name, value] of Object.entries(query))
      if (value !== undefined && value !== '') url.searchParams.set(name, String(value));
    listenForEvents(url, this.secrets, attempt, {
      message: (json, text) => {
        const event = eventSchema.safeParse(json).data;
        const isOfLaterRelease = isRecord(json) && typeof json.type === 'string' && json.type !== 'action';
        if (event) this.onEvent(event, attempt);
        else if (!isOfLaterRelease) this.skip(SKIPPED.noEvent({ text: excerpt(text) }));
      },
    });
  }

  private onEvent(event: GatewayEvent, attempt: Attempt): void {
    if (event.type === 'hello') {
      attempt.succeeded();
      this.position = { instance: event.instance, seq: event.seq };
      this.setClock(event.clock);
      // What is still owed follows the hello.
      if (this.owedBehind.length > 0) this.onOwed([]);
      // First, so that it is known which server gets what is owed.
      this.onPair(event.pair);
      this.onUpstream(event);
      if (event.pair && this.state !== 'closed') this.emit('standby');
    } else if (event.type === 'gap') {
      const reason = getOwn<() => Message>(GAPS, event.reason)?.() ?? verbatim(excerpt(event.reason));
      this.reportGap(event.missed === undefined ? reason : TEXTS.missed({ reason, count: event.missed }));
    } else if (event.type === 'warning') {
      this.emit('warning', verbatim(excerpt(event.message, 600)));
    } else if (event.type === 'owed') {
      this.onOwed(event.ends);
    } else if (event.type === 'ended') {
      this.emit('endedBehind', event.server, event.command);
    } else if (event.type === 'position') {
      this.setClock(event.clock);
      if (this.position) this.position.seq = Math.max(this.position.seq, event.seq);
    } else if (this.position && event.seq > this.position.seq) {
      this.position.seq = event.seq;
      if (event.type === 'action') this.onAction(event);
      else if (event.type === 'pair' && !event.replayed) this.onPair(event.pair);
      else if (event.type === 'upstream' && !event.replayed) this.onUpstream(event);
      if (event.type === 'upstream' && !event.connected)
        this.reportGap(TEXTS.lostServer({ problem: excerpt(event.problem ?? '', 300) }));
    }
  }

  private onAction({ text, clock, age, replayed }: Extract<GatewayEvent, { type: 'action' }>): void {
    const action = recognizeLine(text, this.settings.product, this.catalog);
    // The gateway cannot count the time that the event was held up on its way here.
    const claimedMs = Math.max(0, age, performance.now() + this.clockOffset - clock);
    // Whatever the gateway claims, the action's time must be a date.
    const ageMs = Math.round(Math.min(claimedMs, Date.now()));
    if (!action) this.skip(SKIPPED.noAction({ text: excerpt(text) }));
    else if (this.state !== 'closed') this.hear(action, { ageMs, replayed: replayed === true });
  }

  private onUpstream({ connected, problem: given }: { connected: boolean; problem?: string }): void {
    const problem = given === undefined ? TEXTS.connecting() : excerpt(given, 300);
    this.setReady(
      connected,
      connected ? undefined : TEXTS.noServer({ address: formatAddress(this.settings), problem }),
    );
  }

  private onPair(pair: PairState | undefined): void {
    const { active: before, isSilent: wasSilent } = this;
    if (this.state === 'closed' || (!pair && !before)) return;
    this.active = pair?.active;
    this.isSilent = pair?.silent;
    this.isSpareServed = pair?.spare.served;
    this.standby = pair && {
      address: excerpt(pair.spare.address, 300),
      state: pair.spare.connected ? 'connected' : pair.spare.problem === undefined ? 'connecting' : 'disconnected',
      problem: pair.spare.problem === undefined ? undefined : verbatim(excerpt(pair.spare.problem, 300)),
    };
    if ((before ?? 'primary') !== (this.active ?? 'primary')) this.emit('takeover');
    else if (wasSilent && !this.isSilent) this.emit('alive');
    this.emit('standby');
  }

  private onOwed(ends: readonly OwedEnd[]): void {
    this.owedBehind = ends.map((end) => ({
      ...end,
      command: excerpt(end.command, 300),
      address: excerpt(end.address, 300),
    }));
    this.emit('owedBehind');
  }

  private setReady(hasServer: boolean, problem: Message | undefined): void {
    this.hasServer = hasServer;
    this.pump();
    if (this.state !== 'closed') this.setState(hasServer ? 'connected' : 'disconnected', problem);
  }

  private setClock(clock: number): void {
    if (Number.isFinite(clock)) this.clockOffset = clock - performance.now();
  }
}
