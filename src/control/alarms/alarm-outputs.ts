import { z } from 'zod';
import { actionForOutput, outputChangeOf, type ContactStates } from '../../actions/contacts';
import type { ActionLine } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { asGeviError } from '../../common/errors';
import { quoted } from '../../common/wording';
import type { Cause, EffectSource, Traffic } from '../../site/traffic';
import { savedFormOf, type Order, type SavedOrder } from '../state/orders';
import type { Reconciler } from '../state/reconciler';
import { REASONS } from '../state/texts';
import { EFFECT_TEXTS } from './effect-texts';
import { nodeOf } from './state';

/** Marks the commands that switch an alarm's output on. They are repeated like undos, but undo nothing. */
export const OUTPUT_ON = 'alarm output on';
const OUTPUT_OFF = 'alarm output off';

/** The others want it again when their nodes start. */
const ALARMS_SAVED = 50;

export const wantedOutputSchema = z.object({
  contact: z.int(),
  alarms: z.array(z.string()),
  staleAlarms: z.array(z.string()),
  name: z.string().optional(),
  rank: z.int().optional(),
});
type SavedOutput = z.infer<typeof wantedOutputSchema>;

interface Output {
  contact: number;
  alarms: Set<string>;
  /** They never switch it on, but their end switches it off. */
  staleAlarms: Set<string>;
  /** Of the alarm that last switched it on. */
  cause: Cause;
  /** The on has failed, or someone has switched it off since. */
  isOff: boolean;
  /** Of its last on. */
  outcome?: Promise<unknown>;
}

const subjectOf = (contact: number): string => `output ${contact}`;

function firstOf(alarms: Iterable<string>): string[] {
  const first: string[] = [];
  for (const alarm of alarms) if (first.push(alarm) === ALARMS_SAVED) break;
  return first;
}

/** Keeps an output contact on while any alarm of the server wants it, and switches it on again after each outage. */
export class AlarmOutputs {
  private readonly outputs = new Map<number, Output>();
  private readonly byAlarm = new Map<string, readonly number[]>();

  constructor(
    private readonly traffic: Traffic,
    private readonly reconciler: Reconciler,
    private readonly contactStates: () => ContactStates,
    private readonly changed: () => void,
  ) {
    // Nothing tells whether the server has restarted, and a second on does no harm.
    traffic.link.on('ready', () => this.renew()).on('gap', () => this.renew());
    traffic.on('effect', (action, source) => this.outputs.size > 0 && this.onEffect(action, source));
  }

  isWanted(contact: number): boolean {
    return (this.outputs.get(contact)?.alarms.size ?? 0) > 0;
  }

  wantedBy(alarm: string): readonly number[] {
    return this.byAlarm.get(alarm) ?? [];
  }

  /** Whether an alarm wants the contact that a subject of the reconciler names. */
  wantsSubject(subject: string): boolean {
    return [...this.outputs.keys()].some((contact) => subjectOf(contact) === subject && this.isWanted(contact));
  }

  /** Replaces what the alarm wanted before. Returns the commands that follow. */
  want(alarm: string, contacts: readonly number[], cause: Cause, isStale = false): Promise<unknown>[] {
    const former = this.byAlarm.get(alarm) ?? [];
    if (contacts.length > 0) this.byAlarm.set(alarm, contacts);
    else this.byAlarm.delete(alarm);
    return [...new Set([...former, ...contacts])].flatMap((contact) => {
      if (!contacts.includes(contact)) return this.leave(contact, alarm, cause);
      return isStale ? this.joinAsStale(contact, alarm) : this.join(contact, alarm, cause);
    });
  }

  /** For an alarm that is triggered again: switches on what someone has switched off. */
  insist(alarm: string): Promise<unknown>[] {
    return this.wantedBy(alarm).flatMap((contact) => {
      const output = this.outputs.get(contact);
      return output?.isOff && output.alarms.has(alarm) ? [(output.outcome = this.switchOn(output))] : [];
    });
  }

  dropOrphans(isOrphan: (node: string) => boolean): void {
    for (const alarm of [...this.byAlarm.keys()])
      if (isOrphan(nodeOf(alarm))) this.reconciler.unattended(this.want(alarm, [], { node: { id: nodeOf(alarm) } }));
  }

  /** For a server that is back, or has taken over. */
  renew(sentSubjects?: Pick<Set<string>, 'has'>): void {
    for (const output of this.outputs.values()) {
      const subject = subjectOf(output.contact);
      if (output.alarms.size > 0 && !sentSubjects?.has(subject) && !this.reconciler.isPending(subject))
        this.reconciler.unattended([(output.outcome = this.switchOn(output))]);
    }
  }

  /** What would switch the contacts off. */
  undos(): SavedOrder[] {
    return [...this.outputs.values()].flatMap(({ contact, cause }) => {
      try {
        return savedFormOf(this.orderFor(contact, false, cause), Date.now());
      } catch (error) {
        this.traffic.emit('fault', asGeviError(error));
        return [];
      }
    });
  }

  save(): SavedOutput[] {
    return [...this.outputs.values()].map(({ contact, alarms, staleAlarms, cause }) => {
      const wanters = { alarms: firstOf(alarms), staleAlarms: firstOf(staleAlarms) };
      return { contact, ...wanters, name: cause.node?.name, rank: cause.rank };
    });
  }

  restore(outputs: readonly SavedOutput[]): void {
    for (const { contact, alarms, staleAlarms, name, rank } of outputs) {
      const cause = { node: { id: nodeOf(alarms[0] ?? staleAlarms[0] ?? ''), name }, rank };
      const wanters = { alarms: new Set(alarms), staleAlarms: new Set(staleAlarms) };
      this.outputs.set(contact, { contact, ...wanters, cause, isOff: false });
      for (const alarm of [...alarms, ...staleAlarms])
        this.byAlarm.set(alarm, [...(this.byAlarm.get(alarm) ?? []), contact]);
    }
  }

  private outputFor(contact: number): Output {
    return getOrCreate(this.outputs, contact, () => {
      const wanters = { alarms: new Set<string>(), staleAlarms: new Set<string>() };
      return { contact, ...wanters, cause: {}, isOff: true };
    });
  }

  private join(contact: number, alarm: string, cause: Cause): Promise<unknown>[] {
    const output = this.outputFor(contact);
    if (output.alarms.has(alarm)) return [];
    const needsOn = output.alarms.size === 0 || output.isOff || (cause.rank ?? 0) > (output.cause.rank ?? 0);
    output.alarms.add(alarm);
    output.staleAlarms.delete(alarm);
    this.changed();
    if (!needsOn) return output.outcome && this.reconciler.isPending(subjectOf(contact)) ? [output.outcome] : [];
    output.cause = { node: cause.node, rank: Math.max(cause.rank ?? 0, output.cause.rank ?? 0) };
    return [(output.outcome = this.switchOn(output, cause))];
  }

  private joinAsStale(contact: number, alarm: string): Promise<unknown>[] {
    const output = this.outputFor(contact);
    if (output.staleAlarms.has(alarm)) return [];
    output.staleAlarms.add(alarm);
    if (output.alarms.delete(alarm) && output.alarms.size === 0)
      this.reconciler.withdraw(subjectOf(contact), REASONS.alarmEnded());
    this.changed();
    return [];
  }

  /** A stale alarm must not keep the siren of a fresh one on. */
  private leave(contact: number, alarm: string, cause: Cause): Promise<unknown>[] {
    const output = this.outputs.get(contact);
    if (!output) return [];
    const { alarms, staleAlarms } = output;
    const wasFresh = alarms.delete(alarm);
    staleAlarms.delete(alarm);
    this.changed();
    if (alarms.size > 0 || (!wasFresh && staleAlarms.size > 0)) return [];
    if (staleAlarms.size === 0) this.outputs.delete(contact);
    return [this.send(contact, false, cause)];
  }

  private async switchOn(output: Output, cause = output.cause): Promise<unknown> {
    output.isOff = false;
    try {
      return await this.send(output.contact, true, { ...cause, rank: output.cause.rank }, () => {
        output.isOff = false;
      });
    } catch (error) {
      output.isOff = true;
      throw error;
    }
  }

  private async send(contact: number, isOn: boolean, cause: Cause, onSending?: () => void): Promise<unknown> {
    return this.reconciler.replace({ ...this.orderFor(contact, isOn, cause), onSending });
  }

  private orderFor(contact: number, isOn: boolean, cause: Cause): Order {
    return {
      subject: subjectOf(contact),
      command: this.traffic.prepare(actionForOutput(contact, isOn, this.traffic.dialect, this.contactStates())),
      guarantee: 'until-delivered',
      cause: { ...cause, sender: isOn ? OUTPUT_ON : OUTPUT_OFF },
      isStop: !isOn,
    };
  }

  /** Whoever silences a siren by hand is obeyed, until a further alarm wants it. */
  private onEffect(action: ActionLine, { sender }: EffectSource): void {
    if (sender === OUTPUT_ON || sender === OUTPUT_OFF) return;
    const { dialect } = this.traffic;
    const change = outputChangeOf(action, dialect);
    const output = change && this.outputs.get(change.contact);
    if (!output || output.alarms.size === 0) return;
    const isOff = change.state !== outputChangeOf(this.orderFor(output.contact, true, {}).command, dialect)?.state;
    if (isOff && !output.isOff) {
      const name = quoted(output.cause.node?.name ?? output.cause.node?.id ?? '');
      this.traffic.emit('warning', EFFECT_TEXTS.outputSwitchedOff({ contact: output.contact, name }));
    }
    output.isOff = isOff;
  }
}
