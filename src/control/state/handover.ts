import { z } from 'zod';
import { BoundedMap } from '../../common/collections';
import { LIMITS } from '../../common/limits';
import type { Role } from '../../links/link';
import type { Traffic } from '../../site/traffic';
import { isAlarmSubject, type AlarmList } from '../alarms/alarm-list';
import { OUTPUT_ON, type AlarmOutputs } from '../alarms/alarm-outputs';
import { ALARM_SWITCH, ROLES, type MonitorArbiter } from '../alarms/monitor-arbiter';
import type { Recordings } from '../alarms/recordings';
import { savedOrderSchema, type SavedOrder } from './orders';
import type { Reconciler } from './reconciler';
import { StandingContacts } from './standing-contacts';

/** Each running alarm may have a recording, and its node stop actions. */
const UNDOS_KEPT = 2 * LIMITS.runningAlarms + LIMITS.waitingCommands;

export const savedHandoverSchema = z.object({
  active: z.enum(ROLES),
  /** The one in charge has yet to get the standing state. */
  isDue: z.boolean(),
  undos: z.record(z.enum(ROLES), z.array(savedOrderSchema)),
  contacts: z.array(savedOrderSchema),
});
type SavedHandover = z.infer<typeof savedHandoverSchema>;

interface Parts {
  reconciler: Reconciler;
  alarms: AlarmList;
  alarmOutputs: AlarmOutputs;
  arbiter: MonitorArbiter;
  recordings: Recordings;
}

/**
 * Of a pair: gives the server that takes over the standing state. The other keeps whatever was running on it, so it
 * gets the undos of that when it is in charge again.
 */
export class Handover {
  private active: Role = 'primary';
  private isDue = false;
  private wasPair = false;
  private readonly undos = {
    primary: new BoundedMap<string, SavedOrder>(UNDOS_KEPT),
    standby: new BoundedMap<string, SavedOrder>(UNDOS_KEPT),
  };
  /** Subjects and texts of what the one in charge has had before its standing state. */
  private readonly sent = new Set<string>();
  private readonly contacts: StandingContacts;

  constructor(
    private readonly traffic: Traffic,
    private readonly parts: Parts,
    private readonly changed: () => void,
  ) {
    this.contacts = new StandingContacts(traffic, parts.reconciler, isAlarmSubject, changed);
    parts.reconciler.on('sending', ({ subject, command }) => this.isDue && this.sent.add(subject).add(command.text));
    // First, so that what is owed is noted before it goes to the other server.
    for (const event of ['takeover', 'ready'] as const) traffic.link.prependListener(event, () => this.review());
  }

  /** Nothing for a single server. A gateway says only when it is connected whether it has a pair behind it. */
  save(): SavedHandover | undefined {
    const { active, isDue, undos } = this;
    const { link } = this.traffic;
    if (!link.active && (link.isReady || !this.wasPair)) return undefined;
    return {
      active,
      isDue,
      undos: { primary: [...undos.primary.values()], standby: [...undos.standby.values()] },
      contacts: this.contacts.save(),
    };
  }

  restore({ active, isDue, undos, contacts }: SavedHandover): void {
    Object.assign(this, { active, isDue, wasPair: true });
    for (const role of ROLES) this.leave(role, undos[role]);
    this.contacts.restore(contacts);
  }

  private leave(role: Role, undos: readonly SavedOrder[]): void {
    for (const undo of undos) this.undos[role].set(`${undo.subject} ${undo.text}`, undo);
  }

  private review(): void {
    const { active = 'primary' } = this.traffic.link;
    this.wasPair = this.traffic.link.active !== undefined;
    if (active !== this.active) {
      this.leave(this.active, [...this.undosOfAlarms(), ...this.undosInReconciler()]);
      this.parts.arbiter.leaveOn(this.active);
      this.active = active;
      this.isDue = true;
      this.sent.clear();
      this.changed();
    }
    // After what was waiting for the link.
    if (this.isDue) queueMicrotask(() => this.deliver());
  }

  private undosOfAlarms(): SavedOrder[] {
    return [...this.parts.alarms.undos(), ...this.parts.alarmOutputs.undos(), ...this.parts.recordings.undos()];
  }

  /** Those that are owed or unconfirmed, and the ends of running pulses and moves. */
  private undosInReconciler(): SavedOrder[] {
    return this.parts.reconciler
      .save()
      .filter(
        ({ guarantee, sender }) => guarantee === 'until-delivered' && sender !== ALARM_SWITCH && sender !== OUTPUT_ON,
      );
  }

  private deliver(): void {
    if (!this.isDue || !this.traffic.link.isReady) return;
    this.isDue = false;
    const { reconciler, alarms, alarmOutputs, arbiter, recordings } = this.parts;
    const { contacts, sent } = this;
    const reserved = this.undosInReconciler().filter(({ subject }) => !reconciler.holds(subject, 'until-delivered'));
    const running = new Set([...this.undosOfAlarms(), ...reserved].map(({ subject }) => subject));
    const left = [...this.undos[this.active].values()].filter(({ text }) => !sent.has(text));
    const due = left.filter(({ subject, text }) => contacts.agreesWith(text) ?? !running.has(subject));
    const ending = new Set(this.undosInReconciler().map(({ subject }) => subject));
    // An alarm's contact stands only if its end sets it back. Any other may be a barrier's impulse.
    const sirens = new Set(
      alarms.undos({ freshOnly: true }).map(({ subject, text }) => `${subject} ${contacts.changeIn(text)?.contact}`),
    );
    this.undos[this.active].clear();
    arbiter.deliverTo(this.active, sent);
    reconciler.restore(due);
    contacts.repeat(
      ({ subject, text }, contact) =>
        !sent.has(text) && (isAlarmSubject(subject) ? sirens.has(`${subject} ${contact}`) : !ending.has(subject)),
    );
    alarmOutputs.renew(sent);
    recordings.startAgain(sent);
    this.changed();
  }
}
