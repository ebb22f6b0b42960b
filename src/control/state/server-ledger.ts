import { EventEmitter } from 'node:events';
import { z } from 'zod';
import { actionForRoute } from '../../actions/routing';
import type { ActionLine } from '../../actions/types';
import { BoundedMap } from '../../common/collections';
import { asGeviError, ERROR_CODES, mayHaveArrived } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { OwedEnd, Receipt, Role } from '../../links/link';
import { footprintOf } from '../../site/queue/footprint';
import type { Sending } from '../../site/sending';
import type { Cause, Traffic } from '../../site/traffic';
import { GatewayEnds } from './gateway-ends';
import { owedFormOf, savedFormOf, savedOrderSchema, type OwedCommand, type SavedOrder } from './orders';
import { isEvent, targetOf, type Switching } from './switching';
import { TEXTS } from './texts';

const KEPT = 4 * LIMITS.runningAlarms + LIMITS.waitingCommands;
/** Many events end by themselves, and must not fill the record. */
const OPEN_EVENTS_KEPT = 1000;
const RETRY_MS = { first: 5000, longest: 60_000 };
/** After what the site sends anyway, which may be the same. */
const SOON_MS = 50;
/** These ends pass the site's queue by, so few go at a time. */
const AT_ONCE = 20;

export const ledgerEntrySchema = z.object({
  address: z.string(),
  target: z.string(),
  /** The text of the last start. */
  start: z.string().optional(),
  end: savedOrderSchema.optional(),
  /** The server kept silent at the start, so no reply to the end is expected. */
  isSilent: z.boolean().optional(),
});
type SavedEntry = z.infer<typeof ledgerEntrySchema>;

interface Entry extends SavedEntry {
  /** The starts that this server may have carried out. */
  starts: number;
  /** Of its end. An `ignored` one waits for a change of the link. */
  state?: 'under way' | 'failed' | 'ignored';
  /** Its end could not be delivered at once. */
  isOverdue?: boolean;
  /** The server has refused or ignored its end. */
  isRefused?: boolean;
  /** The end that is owed again if that start fails. */
  lifted?: { end: SavedOrder; by: ActionLine };
}

const keyOf = ({ address, target }: SavedEntry): string => `${address} ${target}`;

/**
 * What may be on at each server of a pair: contacts, moves, events and alarm cameras, whoever started them. Once one has
 * been ended, each of those servers is sent the end until it has taken it, in charge or not. It emits `ended`
 * for each end that the server which is not in charge has confirmed.
 */
export class ServerLedger extends EventEmitter<{ ended: [server: Role, text: string] }> {
  private readonly behind: GatewayEnds;
  private readonly entries = new BoundedMap<string, Entry>(KEPT);
  private readonly openEvents = new Set<Entry>();
  private readonly sendings = new WeakMap<ActionLine, Sending>();
  private readonly warnedOf = new Set<string>();
  private underWay = 0;
  private retryMs = RETRY_MS.first;
  private soon: NodeJS.Timeout | undefined;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly traffic: Traffic,
    private readonly switching: Switching,
    private readonly changed: () => void,
  ) {
    super();
    const { link } = traffic;
    this.behind = new GatewayEnds(traffic, changed);
    link.on('endedBehind', (server, text) => this.emit('ended', server, text));
    if (!link.sendToServer) return;
    traffic.on('queued', (sending) => this.sendings.set(sending.command, sending));
    traffic.on('command', (command, _, outcome) => this.onOutcome(command, outcome));
    traffic.on('effect', (action, { isOwn, sender }) => !isOwn && !sender && this.onForeign(action));
    link.on('handed', (address, command, outcome) => this.onHanded(address, command, outcome));
    for (const event of ['ready', 'takeover', 'standby'] as const) link.on(event, () => this.tryAgain(true));
  }

  get isSettled(): boolean {
    for (const { end } of this.entries.values()) if (end) return false;
    return true;
  }

  owed(): OwedCommand[] {
    const own = [...this.entries.values()].flatMap(({ end, isOverdue, address }) =>
      end && isOverdue ? owedFormOf(end, address) : [],
    );
    return [...own, ...this.behind.owed()];
  }

  /** For a gateway's clients. */
  overdue(): OwedEnd[] {
    return [...this.entries.values()].flatMap(({ end, isOverdue, address, isRefused: refused = false }) => {
      if (!end || !isOverdue) return [];
      const { command, since } = owedFormOf(end, address);
      return { command, address, since, refused };
    });
  }

  save(): SavedEntry[] {
    return [...this.entries.values()].map(({ address, target, start, end, isSilent }) => ({
      address,
      target,
      start,
      end,
      isSilent,
    }));
  }

  /** What is known already is newer. */
  restore(entries: readonly SavedEntry[]): void {
    const known = new Set([...this.entries.values()].map(({ target }) => target));
    for (const entry of entries) if (!known.has(entry.target)) this.add({ ...entry, starts: 1 });
    this.deliverSoon();
  }

  /** The ends of what is still on at that server, and that nobody has ended yet. */
  endsOfStanding(address: string): SavedOrder[] {
    return [...this.entries.values()].flatMap(({ address: at, target: subject, start, end }) => {
      const command = at === address && !end && start !== undefined && this.switching.endOf(start);
      return command ? savedFormOf({ subject, command, guarantee: 'until-delivered', cause: {} }, Date.now()) : [];
    });
  }

  /** Forgets a server that has left the pair. Returns the ends that it is owed. */
  dismiss(address: string): SavedOrder[] {
    const left = [...this.entries.values()].filter((entry) => entry.address === address);
    for (const entry of left) this.forget(entry);
    return left.flatMap(({ end }) => end ?? []);
  }

  private get addressInCharge(): string | undefined {
    const { servers, active = 'primary' } = this.traffic.link;
    return servers?.[active];
  }

  private entriesOf(target: string | undefined): Entry[] {
    const addresses = target === undefined ? [] : Object.values(this.traffic.link.servers ?? {});
    return addresses.flatMap((address) => this.entries.get(`${address} ${target}`) ?? []);
  }

  private add(entry: Entry): void {
    this.entries.set(keyOf(entry), entry);
    if (entry.end || !isEvent(entry.target)) return;
    const [oldest] = this.openEvents.add(entry);
    if (oldest && this.openEvents.size > OPEN_EVENTS_KEPT) this.forget(oldest);
  }

  private forget(entry: Entry): void {
    if (this.entries.get(keyOf(entry)) === entry) this.entries.delete(keyOf(entry));
    this.openEvents.delete(entry);
    this.changed();
  }

  private setEnd(entry: Entry, end: SavedOrder | undefined): void {
    Object.assign(entry, { end, state: undefined, isOverdue: false, isRefused: false, lifted: undefined });
    if (end) this.openEvents.delete(entry);
    this.changed();
  }

  private owe(entry: Entry, command: ActionLine, cause: Cause): void {
    if (entry.end?.text === command.text) return;
    const [end] = savedFormOf({ subject: entry.target, command, guarantee: 'until-delivered', cause }, Date.now());
    this.setEnd(entry, end);
  }

  private onHanded(address: string, command: ActionLine, outcome: Promise<Receipt>): void {
    const sending = this.sendings.get(command);
    const target = sending && targetOf(command, sending.footprint);
    // One of an alarm's own actions may end anything.
    if (sending?.cause.rank !== undefined && target === undefined)
      void this.tellIfEnded(address, command.text, outcome);
    if (!sending || target === undefined) return;
    if (!this.switching.isEnd(sending)) {
      this.onStart({ address, target }, sending.prepared, outcome);
      return;
    }
    if (sending.footprint.kind !== 'monitor') void this.tellIfEnded(address, command.text, outcome);
    const entries = this.entriesOf(target);
    if (entries.length === 0) return;
    for (const entry of entries) this.owe(entry, command, sending.cause);
    const own = entries.find((entry) => entry.address === address);
    if (own) void this.follow(own, outcome);
    this.deliverSoon();
  }

  private async tellIfEnded(address: string, text: string, outcome: Promise<Receipt>): Promise<void> {
    const receipt = await outcome.catch(() => undefined);
    if (!receipt?.confirmed || address === this.addressInCharge) return;
    this.emit('ended', address === this.traffic.link.servers?.primary ? 'primary' : 'standby', text);
  }

  private onStart(place: SavedEntry, start: ActionLine, outcome: Promise<Receipt>): void {
    // The servers may share the device, so no end must follow this.
    for (const each of this.entriesOf(place.target)) {
      const { end } = each;
      if (end) this.setEnd(each, undefined);
      if (end) each.lifted = { end, by: start };
      else if (each.lifted?.by !== start) each.lifted = undefined;
    }
    const entry = this.entries.get(keyOf(place)) ?? { ...place, starts: 0 };
    entry.starts++;
    entry.start = start.text;
    this.add(entry);
    this.changed();
    outcome.then(
      ({ confirmed }) => (entry.isSilent = !confirmed && entry.isSilent !== false),
      (error: unknown) => !mayHaveArrived(asGeviError(error)) && --entry.starts === 0 && this.forget(entry),
    );
  }

  private onOutcome(command: ActionLine, outcome: string): void {
    const code = ERROR_CODES.find((each) => each === outcome);
    if (!code || mayHaveArrived({ code })) return;
    for (const entry of this.entriesOf(targetOf(command, footprintOf(command, this.traffic.dialect))))
      if (entry.lifted?.by === command) this.setEnd(entry, entry.lifted.end);
    this.deliverSoon();
  }

  /** An end that comes late must not undo what someone has done since. */
  private onForeign(action: ActionLine): void {
    if (this.entries.size === 0) return;
    const { dialect } = this.traffic;
    const footprint = footprintOf(action, dialect);
    const { change, kind } = footprint;
    for (const entry of this.entriesOf(targetOf(action, footprint))) {
      if (!entry.end) continue;
      if (change && entry.address === this.addressInCharge) this.forget(entry);
      else if (change) this.owe(entry, this.traffic.prepare(actionForRoute(change, dialect)), {});
      else if (kind === 'move' || action.name === 'StartEvent' || this.switching.setsOtherwise(action, entry.end.text))
        this.setEnd(entry, undefined);
      this.deliverSoon();
    }
  }

  /** Returns whether the server has taken the end. */
  private async follow(entry: Entry, outcome: Promise<Receipt>): Promise<boolean> {
    const { end, address } = entry;
    entry.state = 'under way';
    const result = await outcome.catch(asGeviError);
    if (!end || entry.end !== end) return false;
    const hasGoneOut = 'confirmed' in result;
    if (hasGoneOut && (result.confirmed || entry.isSilent || !this.traffic.link.hasReplied)) {
      this.forget(entry);
      this.warnedOf.delete(address);
      return true;
    }
    entry.state = hasGoneOut ? 'ignored' : 'failed';
    this.markOverdue(entry);
    if (!hasGoneOut) this.retry ??= setTimeout(() => this.tryAgain(false), this.retryMs).unref();
    // A link that fails is reported anyway.
    entry.isRefused = hasGoneOut || result.code === 'REFUSED';
    if (entry.isRefused && !this.warnedOf.has(address)) {
      this.warnedOf.add(address);
      this.traffic.emit('warning', TEXTS.endNotTaken({ address, command: owedFormOf(end, address).command }));
    }
    return false;
  }

  private markOverdue(entry: Entry): void {
    if (entry.isOverdue) return;
    entry.isOverdue = true;
    this.changed();
  }

  private tryAgain(hasLinkChanged: boolean): void {
    clearTimeout(this.retry);
    this.retry = undefined;
    const isAgain = !hasLinkChanged && this.warnedOf.size > 0;
    this.retryMs = isAgain ? Math.min(2 * this.retryMs, RETRY_MS.longest) : RETRY_MS.first;
    for (const entry of this.entries.values())
      if (entry.state === 'failed' || (hasLinkChanged && entry.state === 'ignored')) entry.state = undefined;
    this.deliverSoon();
  }

  private deliverSoon(): void {
    if (this.entries.size > 0) this.soon ??= setTimeout(() => this.deliver(), SOON_MS).unref();
  }

  private deliver(): void {
    this.soon = undefined;
    for (const entry of this.entries.values()) {
      if (this.underWay >= AT_ONCE) return;
      if (entry.end && !entry.state) void this.send(entry, entry.end);
    }
  }

  private async send(entry: Entry, { text, sender }: SavedOrder): Promise<void> {
    const { traffic } = this;
    let command: ActionLine;
    try {
      command = traffic.prepare(text);
    } catch (error) {
      // A catalog that has changed since may no longer take the text.
      this.forget(entry);
      traffic.emit('fault', asGeviError(error));
      return;
    }
    const sentAt = performance.now();
    const outcome = traffic.link.sendToServer?.(entry.address, command);
    if (!outcome) {
      this.markOverdue(entry);
      return;
    }
    this.underWay++;
    void this.tellIfEnded(entry.address, text, outcome);
    const isTaken = await this.follow(entry, outcome);
    this.underWay--;
    this.deliverSoon();
    // Its echo is not heard, but the site must know what the monitors of the server in charge show.
    if (isTaken && entry.address === this.addressInCharge)
      traffic.emit('effect', command, { isOwn: true, sender, sentAt });
  }
}
