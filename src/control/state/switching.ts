import { paramReader, valueKey } from '../../actions/compare';
import { actionForOutput, outputChangeOf, type ContactStates } from '../../actions/contacts';
import { AXIS_ACTIONS } from '../../actions/ptz-commands';
import type { ActionLine } from '../../actions/types';
import { footprintOf, type Footprint } from '../../site/queue/footprint';
import type { Sending } from '../../site/sending';
import type { Traffic } from '../../site/traffic';
import { isAlarmSubject, type AlarmList } from '../alarms/alarm-list';
import { OUTPUT_ON } from '../alarms/alarm-outputs';
import { ALARM_SWITCH, type MonitorArbiter } from '../alarms/monitor-arbiter';
import type { Order } from './orders';
import type { Reconciler } from './reconciler';

const EVENT = 'event ';

export const isEvent = (target: string): boolean => target.startsWith(EVENT);

/** The contact, camera axis, monitor or event that an action switches. */
export function targetOf({ name, args }: ActionLine, { target }: Footprint): string | undefined {
  return name === 'StartEvent' || name === 'StopEvent' ? EVENT + args.map(valueKey).join(' ') : target;
}

/** Tells the commands that switch something on from those that end it, whoever gives them. */
export class Switching {
  private readonly orders = new WeakMap<ActionLine, Order>();

  constructor(
    private readonly traffic: Traffic,
    private readonly parts: { reconciler: Reconciler; alarms: AlarmList; arbiter: MonitorArbiter },
    private readonly contactStates: () => ContactStates,
  ) {
    if (traffic.link.sendToServer) parts.reconciler.on('sending', (order) => this.orders.set(order.command, order));
  }

  /** For a command with a target. Of a monitor, anything but an alarm's camera is an end. */
  isEnd({ prepared, footprint: { kind, contact, target = '' }, cause }: Sending): boolean {
    if (kind === 'monitor') return cause.sender !== ALARM_SWITCH || !this.parts.arbiter.isWanted(target);
    if (contact === undefined) return kind === 'stop' || prepared.name === 'StopEvent';
    const { guarantee, subject = '' } = this.orders.get(prepared) ?? {};
    if (guarantee === 'until-delivered') return cause.sender !== OUTPUT_ON;
    if (this.setsOtherwise(prepared, this.offOf(contact).text)) return false;
    // An alarm's stop actions say which way round its contact is wired.
    const undos = isAlarmSubject(subject) ? this.parts.alarms.undos() : [];
    return !undos.some((undo) => undo.subject === subject && this.setsOtherwise(prepared, undo.text));
  }

  /** What ends a contact, move or event that this text has started. Nothing for a contact that it has set to off. */
  endOf(text: string): ActionLine | undefined {
    const { traffic } = this;
    const { dialect } = traffic;
    try {
      const start = traffic.prepare(text);
      if (start.name === 'StartEvent') return traffic.prepare({ name: 'StopEvent', params: start.params });
      const [, , stop] = Object.values(AXIS_ACTIONS).find((names) => names.includes(start.name)) ?? [];
      if (stop) return traffic.prepare({ name: stop, params: { Camera: paramReader(start, dialect)('Camera') } });
      const { contact } = footprintOf(start, dialect);
      const off = contact === undefined ? undefined : this.offOf(contact);
      return off && this.setsOtherwise(start, off.text) ? off : undefined;
    } catch {
      // A catalog that has changed since may no longer take a saved text.
      return undefined;
    }
  }

  /** Whether both set the same contact, and differently. */
  setsOtherwise(action: ActionLine, text: string): boolean {
    const { dialect } = this.traffic;
    try {
      const [one, other] = [outputChangeOf(action, dialect), outputChangeOf(this.traffic.prepare(text), dialect)];
      return one?.contact === other?.contact && one?.state !== other?.state;
    } catch {
      // A catalog that has changed since may no longer take a saved text.
      return false;
    }
  }

  private offOf(contact: number): ActionLine {
    return this.traffic.prepare(actionForOutput(contact, false, this.traffic.dialect, this.contactStates()));
  }
}
