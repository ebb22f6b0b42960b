import { outputChangeOf, type OutputChange } from '../../actions/contacts';
import type { ActionLine } from '../../actions/types';
import { BoundedMap } from '../../common/collections';
import { asGeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Traffic } from '../../site/traffic';
import { isFinal, savedFormOf, type Order, type SavedOrder } from './orders';
import type { Reconciler } from './reconciler';

interface Known {
  state: OutputChange['state'];
  /** Only where a lasting command of an alarm or a contact node has set it. */
  order?: SavedOrder;
  /** That command, until it has an outcome. */
  underWay?: ActionLine;
}

/** How each output contact was last set, so that a server that takes over can be told. */
export class StandingContacts {
  private readonly known = new BoundedMap<number, Known>(LIMITS.waitingCommands);
  private readonly repeats = new WeakSet<ActionLine>();

  constructor(
    private readonly traffic: Traffic,
    private readonly reconciler: Reconciler,
    private readonly isAlarms: (subject: string) => boolean,
    private readonly changed: () => void,
  ) {
    reconciler.on('sending', (order) => this.onOrder(order));
    traffic.on('queued', ({ prepared }) => !this.repeats.has(prepared) && this.note(prepared));
    traffic.on('effect', (action, { isOwn }) => !isOwn && this.note(action));
    traffic.on('command', (command, _, outcome) => this.onOutcome(command, outcome));
  }

  /** Whether the contact was last set as this text would set it. Nothing for another action, or an unknown contact. */
  agreesWith(text: string): boolean | undefined {
    const change = this.changeIn(text);
    const known = change && this.known.get(change.contact);
    return known && known.state === change.state;
  }

  /** Sets each contact again for which `isWanted` says so. */
  repeat(isWanted: (order: SavedOrder, contact: number) => boolean): void {
    for (const [contact, { order, underWay }] of [...this.known]) {
      if (!order || !isWanted(order, contact)) continue;
      const { subject, text, node, user, sender } = order;
      const isAlarms = this.isAlarms(subject);
      // A newer command for the contact is waiting, and this one would follow it.
      if (!isAlarms && !underWay && this.reconciler.isPending(subject)) continue;
      const command = this.commandFor(text);
      if (!command) continue;
      this.repeats.add(command);
      const cause = { node, user, sender, rank: order.rank };
      const guarantee = isAlarms ? 'at-most-once' : 'now-or-never';
      const sent = this.reconciler.send({ subject, command, guarantee, cause });
      // The error would say that it is given up, but the server is served again.
      const unlessRepeated = (error: unknown): void => {
        if (isAlarms || isFinal(asGeviError(error))) throw error;
      };
      this.reconciler.unattended([sent.catch(unlessRepeated)]);
    }
  }

  isRepeat(command: ActionLine): boolean {
    return this.repeats.has(command);
  }

  changeIn(text: string): OutputChange | undefined {
    const command = this.commandFor(text);
    return command && outputChangeOf(command, this.traffic.dialect);
  }

  save(): SavedOrder[] {
    return [...this.known.values()].flatMap(({ order }) => order ?? []);
  }

  restore(orders: readonly SavedOrder[]): void {
    for (const order of orders) {
      const change = this.changeIn(order.text);
      if (change) this.known.set(change.contact, { state: change.state, order });
    }
  }

  /** A catalog that has changed since may no longer take a saved text. */
  commandFor(text: string): ActionLine | undefined {
    try {
      return this.traffic.prepare(text);
    } catch {
      return undefined;
    }
  }

  private onOrder(order: Order): void {
    const change = outputChangeOf(order.command, this.traffic.dialect);
    if (!change || this.repeats.has(order.command)) return;
    const isLasting = order.guarantee !== 'until-delivered' && !order.isPulse;
    const [saved] = isLasting ? savedFormOf({ ...order, guarantee: 'at-most-once' }, Date.now()) : [];
    this.known.set(change.contact, { state: change.state, order: saved, underWay: order.command });
    this.changed();
  }

  private note(action: ActionLine): void {
    const change = outputChangeOf(action, this.traffic.dialect);
    const known = change && this.known.get(change.contact);
    if (!change || known?.state === change.state) return;
    this.known.set(change.contact, { state: change.state });
    if (known?.order) this.changed();
  }

  /** Whoever was told that a command failed does not expect it later. An alarm still wants its siren. */
  private onOutcome(command: ActionLine, outcome: string): void {
    const change = outputChangeOf(command, this.traffic.dialect);
    const known = change && this.known.get(change.contact);
    if (!change || !known || this.repeats.has(command)) return;
    const isLatest = known.underWay === command;
    if (isLatest) known.underWay = undefined;
    if (outcome === 'confirmed' || outcome === 'unconfirmed') return;
    const isOutdated = isLatest || (!known.underWay && known.state !== change.state);
    if (!isOutdated || (known.order && this.isAlarms(known.order.subject))) return;
    this.known.delete(change.contact);
    this.changed();
  }
}
