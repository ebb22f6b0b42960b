import { z } from 'zod';
import { actionForRoute, routeChangeOf } from '../../actions/routing';
import type { Role } from '../../links/link';
import { otherThan } from '../../links/pair/member';
import type { Site } from '../../site/site';
import type { Traffic } from '../../site/traffic';
import { isAlarmSubject, type AlarmList } from '../alarms/alarm-list';
import { OUTPUT_ON, type AlarmOutputs } from '../alarms/alarm-outputs';
import { ALARM_SWITCH, monitorSubject, ROLES, type MonitorArbiter } from '../alarms/monitor-arbiter';
import type { Recordings } from '../alarms/recordings';
import { departedSchema, LeftEnds, type Departed } from './left-ends';
import { MissedCommands } from './missed-commands';
import { savedFormOf, savedOrderSchema, type Order, type SavedOrder } from './orders';
import type { Reconciler } from './reconciler';
import { ledgerEntrySchema, ServerLedger } from './server-ledger';
import { StandingContacts } from './standing-contacts';
import { Switching } from './switching';
import { TEXTS } from './texts';

export const savedHandoverSchema = z.object({
  active: z.enum(ROLES),
  /** The one in charge has yet to get the standing state. */
  isDue: z.boolean(),
  /** With `sendTo: both`: whether the other one has missed commands. */
  isSpareDue: z.boolean().optional(),
  /** Their addresses, unless a gateway has the pair. */
  servers: z.record(z.enum(ROLES), z.string()).optional(),
  /** There is no pair. The contacts are kept for a standby that is added later. */
  isSingle: z.boolean().optional(),
  undos: z.record(z.enum(ROLES), z.array(savedOrderSchema)),
  contacts: z.array(savedOrderSchema),
  departed: z.array(departedSchema).optional(),
  ledger: z.array(ledgerEntrySchema).optional(),
});
type SavedHandover = z.infer<typeof savedHandoverSchema>;

interface Parts {
  reconciler: Reconciler;
  alarms: AlarmList;
  alarmOutputs: AlarmOutputs;
  arbiter: MonitorArbiter;
  recordings: Recordings;
}

const isEnd = ({ guarantee, sender }: SavedOrder): boolean => guarantee === 'until-delivered' && sender !== OUTPUT_ON;
const asEnd = (order: Order): SavedOrder[] => savedFormOf(order, Date.now()).filter(isEnd);

/**
 * Brings each server of a pair to the wanted state whenever it can be served: the standing state, and the ends that it
 * has missed. Commands reach the one in charge, and with `sendTo: both` the spare too.
 */
export class Handover {
  /** Servers that have left the pair. Whoever sees to one removes it. */
  readonly departed: Departed[] = [];
  readonly ledger: ServerLedger;
  private active: Role = 'primary';
  private isSpareDue = false;
  private wasPair = false;
  /** Running alarms of which the server in charge has had only the standing state, and no action of their own. */
  private takenOver = new Set<string>();
  private readonly traffic: Traffic;
  private readonly left = new LeftEnds();
  private readonly missed: MissedCommands;
  private readonly contacts: StandingContacts;

  constructor(
    private readonly site: Pick<Site, 'traffic' | 'routes' | 'settings'>,
    private readonly parts: Parts,
    private readonly changed: () => void,
  ) {
    const traffic = (this.traffic = site.traffic);
    const { link } = traffic;
    this.contacts = new StandingContacts(traffic, parts.reconciler, isAlarmSubject, changed);
    this.ledger = new ServerLedger(traffic, new Switching(traffic, parts, () => site.settings.contactStates), changed);
    this.missed = new MissedCommands(traffic, parts.reconciler, {
      missed: (order) => {
        this.left.add(this.active, this.endIn(order));
        changed();
      },
      silent: () => traffic.emit('warning', this.active === 'primary' ? TEXTS.primarySilent() : TEXTS.standbySilent()),
      serveAgain: () => this.serveSoon(),
    });
    this.ledger.on('ended', (role, text) => this.left.noteEnded(role, text) && changed());
    parts.reconciler.on('sending', (order) => {
      if (!this.contacts.isRepeat(order.command)) this.takenOver.delete(order.subject);
      if (link.isSpareServed === false) this.onSpareBehind();
      else if (link.isSpareServed) for (const end of this.endIn(order)) this.left.noteCopied(end);
    });
    // First, so that what is owed is noted before it goes to the other server.
    for (const event of ['takeover', 'ready', 'standby'] as const) link.prependListener(event, () => this.review());
  }

  /** A gateway says only when it is connected whether it has a pair behind it. */
  save(): SavedHandover | undefined {
    const { active, departed } = this;
    const { link } = this.traffic;
    const [contacts, isSingle] = [this.contacts.save(), !link.active && (link.isReady || !this.wasPair)];
    if (isSingle && contacts.length + departed.length === 0) return undefined;
    const isSpareDue = this.isSpareDue || (link.isSpareServed === undefined ? undefined : false);
    const due = { isDue: this.missed.isAny, isSpareDue, undos: this.left.save(), departed: [...departed] };
    return { active, servers: link.servers, isSingle, contacts, ledger: this.ledger.save(), ...due };
  }

  /** After the rest of the record. A server that the link no longer has is dismissed. */
  restore(saved: SavedHandover): void {
    const { active, isDue, isSpareDue, servers, isSingle, undos, contacts, departed = [], ledger = [] } = saved;
    const { link } = this.traffic;
    Object.assign(this, { active, isSpareDue: isSpareDue ?? true, wasPair: !isSingle });
    if (isDue) this.missed.begin(true);
    for (const role of ROLES) this.left.add(role, undos[role]);
    this.contacts.restore(contacts);
    this.ledger.restore(ledger);
    // Commands went to both, and no longer do.
    if (isSpareDue === false && link.servers && link.isSpareServed === undefined) this.onSpareBehind();
    this.departed.push(...departed);
    for (const role of ROLES) {
      if (!servers || servers[role] === (link.servers ?? { primary: link.address, standby: undefined })[role]) continue;
      if (active === role || isSpareDue === false) this.leaveRunningOn(role);
      // The site goes on without it, so no later end would reach it.
      this.dismiss(role, servers[role], this.ledger.endsOfStanding(servers[role]));
      this.isSpareDue = true;
      if (active === role) this.missed.begin(true);
    }
    if (!link.servers) this.parts.reconciler.restore(this.ledger.dismiss(link.address));
  }

  /** For the record of another server node with these servers, which owes `ends` to the one that was in charge. */
  absorb({ active, undos, departed = [], ledger = [] }: SavedHandover, ends: readonly SavedOrder[]): void {
    this.ledger.restore(ledger);
    for (const role of ROLES) this.left.add(role, undos[role]);
    if (active !== this.active) this.left.add(active, ends.filter(isEnd));
    this.departed.push(...departed);
    if (undos[this.active].length > 0) this.missed.begin(false);
    this.serveSoon();
  }

  /** For ends that the standby is owed from a time outside this pair. */
  leaveOnStandby(ends: readonly SavedOrder[]): void {
    this.left.add('standby', ends.filter(isEnd));
    this.isSpareDue = true;
    if (this.active === 'standby') this.missed.begin(true);
  }

  /** For a pair that nothing uses any more, and whose alarms have been ended. */
  dismissAll(): void {
    const { servers } = this.traffic.link;
    if (servers) for (const role of ROLES) this.dismiss(role, servers[role]);
  }

  private dismiss(role: Role, address: string, ofStanding: readonly SavedOrder[] = []): void {
    const { traffic } = this;
    const pictures = this.parts.arbiter.save().flatMap(({ monitor, earlier: camera, leftOn }) => {
      if (!leftOn?.includes(role)) return [];
      const change = camera === null ? ({ command: 'clear' } as const) : ({ command: 'switch', camera } as const);
      const command = traffic.prepare(actionForRoute({ ...change, monitor }, traffic.dialect));
      return asEnd({ subject: monitorSubject(monitor), command, guarantee: 'until-delivered', cause: {} });
    });
    const ends = this.left.take(role).filter((end) => end.sender !== ALARM_SWITCH || this.isStillShown(end));
    const texts = new Set([...ends, ...pictures].map(({ text }) => text));
    ends.push(...this.ledger.dismiss(address).filter(({ text }) => !texts.has(text)));
    // First, since an alarm's own end knows better how its contact is wired.
    ends.unshift(...ofStanding.filter(({ text }) => !texts.has(text)));
    if (pictures.length + ends.length > 0) this.departed.push({ address, owed: [...ends, ...pictures] });
  }

  private review(): void {
    const { link } = this.traffic;
    const { active = 'primary' } = link;
    this.wasPair = link.active !== undefined;
    if (active !== this.active) {
      this.leaveRunningOn(this.active);
      this.active = active;
      this.takenOver = this.alarmsNewTo(active);
      this.isSpareDue = true;
      this.missed.begin(true);
      this.changed();
    }
    const hasSpareFailed = link.isSpareServed === false && link.standby?.state !== 'connecting';
    if (hasSpareFailed && link.state !== 'closed') this.onSpareBehind();
    else if (link.isSpareServed && this.isSpareDue) this.missed.begin(false);
    if (this.missed.isAny) this.serveSoon();
  }

  private onSpareBehind(): void {
    if (this.isSpareDue) return;
    this.isSpareDue = true;
    this.leaveRunningOn(otherThan(this.active));
    this.changed();
  }

  /** That server gets no more commands for now, and keeps whatever runs on it. */
  private leaveRunningOn(role: Role): void {
    const undos = this.undosOfAlarms().filter((undo) => !this.isNeedless(undo));
    this.left.add(role, [...this.left.takeCopied(), ...undos, ...this.undosInReconciler()]);
    this.parts.arbiter.leaveOn(role);
  }

  /** Those that have not run on that server before, and have nothing on the way that it may still get. */
  private alarmsNewTo(role: Role): Set<string> {
    const { alarms, reconciler } = this.parts;
    if (this.traffic.link.isSpareServed !== undefined) return new Set();
    const known = this.left.subjectsOf(role);
    const subjects = alarms.undos().map(({ subject }) => subject);
    return new Set(subjects.filter((subject) => !known.has(subject) && !reconciler.isPending(subject)));
  }

  /** A stop action that sets no contact ends what a start action has begun, so only a server that had one needs it. */
  private isNeedless({ subject, text }: SavedOrder): boolean {
    return this.takenOver.has(subject) && !this.contacts.changeIn(text);
  }

  /** Nothing for a start, such as the switch to an alarm's camera. */
  private endIn(order: Order): SavedOrder[] {
    return this.parts.arbiter.isWanted(order.subject) ? [] : asEnd(order);
  }

  private undosOfAlarms(): SavedOrder[] {
    return [...this.parts.alarms.undos(), ...this.parts.alarmOutputs.undos(), ...this.parts.recordings.undos()];
  }

  /** Those that are owed or unconfirmed, and the ends of running pulses and moves. */
  private undosInReconciler(): SavedOrder[] {
    return this.parts.reconciler.save().filter((order) => isEnd(order) && order.sender !== ALARM_SWITCH);
  }

  /** Whether a switch gave its monitor back, and nothing has changed that since. */
  private isStillShown({ subject, text }: SavedOrder): boolean {
    const command = this.contacts.commandFor(text);
    const change = command && routeChangeOf(command, this.traffic.dialect);
    if (!change || this.parts.arbiter.isWanted(subject) || this.parts.reconciler.isPending(subject)) return false;
    return (this.site.routes.get(change.monitor)?.camera ?? null) === ('camera' in change ? change.camera : null);
  }

  /** After what was waiting for the link, and after the rest of the reply that is being read. */
  private serveSoon(): void {
    queueMicrotask(() => this.serve());
  }

  private serve(): void {
    const { contacts, missed, traffic } = this;
    if (!missed.isAny || !traffic.link.isReady) return;
    missed.noteServed();
    const { reconciler, alarms, alarmOutputs, arbiter, recordings } = this.parts;
    const roles = traffic.link.isSpareServed ? ROLES : [this.active];
    if (traffic.link.isSpareServed) this.isSpareDue = false;
    const reserved = this.undosInReconciler().filter(({ subject }) => !reconciler.holds(subject, 'until-delivered'));
    const running = new Set([...this.undosOfAlarms(), ...reserved].map(({ subject }) => subject));
    const ending = new Set(this.undosInReconciler().map(({ subject }) => subject));
    // An alarm's contact stands only if its end sets it back. Any other may be a barrier's impulse.
    const sirens = new Set(
      alarms.undos({ freshOnly: true }).map(({ subject, text }) => `${subject} ${contacts.changeIn(text)?.contact}`),
    );
    for (const role of roles) arbiter.deliverTo(role, missed);
    const isDue = (end: SavedOrder): boolean =>
      end.sender === ALARM_SWITCH
        ? this.isStillShown(end)
        : (contacts.agreesWith(end.text) ?? !running.has(end.subject));
    reconciler.restore(this.left.take(...roles).filter((end) => !missed.has(end.text) && isDue(end)));
    contacts.repeat(
      ({ subject, text }, contact) =>
        !missed.has(text) && (isAlarmSubject(subject) ? sirens.has(`${subject} ${contact}`) : !ending.has(subject)),
    );
    alarmOutputs.renew(missed);
    recordings.startAgain(missed);
    this.changed();
  }
}
