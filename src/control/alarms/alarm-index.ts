import { getOrCreate } from '../../common/collections';
import { savedCopyOf, type KnownAlarm } from './known-alarm';
import { isDispensable } from './machine/alarm-state';
import { nodeOf } from './state';

/** A count of edges alone is not worth a write to the disk. */
const hasLastingState = ({ machine }: KnownAlarm): boolean => !isDispensable(machine) || machine.cause !== undefined;

/** Puts the alarm into its node's set, or takes it out. Returns by how much that has grown. */
function file(byNode: Map<string, Set<KnownAlarm>>, node: string, alarm: KnownAlarm, isIn: boolean): number {
  if (isIn === (byNode.get(node)?.has(alarm) ?? false)) return 0;
  const alarms = getOrCreate(byNode, node, () => new Set());
  if (isIn) alarms.add(alarm);
  else alarms.delete(alarm);
  if (alarms.size === 0) byNode.delete(node);
  return isIn ? 1 : -1;
}

/** The known alarms of one server, listed so that no change has to look through all of them. */
export class AlarmIndex {
  /** By node. */
  readonly unkeyed = new Map<string, KnownAlarm>();
  /** By node. */
  readonly running = new Map<string, Set<KnownAlarm>>();
  /** By node, those that run and are not acknowledged. */
  readonly active = new Map<string, Set<KnownAlarm>>();
  /** Those that do not run, but wait, are bypassed or chatter. */
  readonly waiting = new Set<KnownAlarm>();
  runningCount = 0;
  private readonly byId = new Map<string, KnownAlarm>();
  /** By node, and then by id. */
  private readonly byNode = new Map<string, Map<string, KnownAlarm>>();
  private readonly keyedCopies = new Map<KnownAlarm, KnownAlarm>();
  /** Changed since the last save. */
  private readonly uncopied = new Set<KnownAlarm>();

  get(id: string): KnownAlarm | undefined {
    return this.byId.get(id);
  }

  all(): KnownAlarm[] {
    return [...this.byId.values()];
  }

  on(node: string): KnownAlarm[] {
    return [...(this.byNode.get(node)?.values() ?? [])];
  }

  /** The alarm without a key also stands for the others of its node. */
  isInUse({ outline, machine }: KnownAlarm): boolean {
    return machine.run !== undefined || this.running.has(outline.id);
  }

  /** Whether the record may have it, as it was last tracked. */
  isSaved(alarm: KnownAlarm): boolean {
    return this.uncopied.has(alarm) || this.keyedCopies.has(alarm) || this.unkeyed.has(alarm.outline.id);
  }

  /** Brings the lists in line with the alarm as it is now. */
  track(alarm: KnownAlarm): void {
    const { outline, machine } = alarm;
    const node = nodeOf(outline.id);
    if (this.byId.get(outline.id) !== alarm) {
      this.byId.set(outline.id, alarm);
      getOrCreate(this.byNode, node, () => new Map()).set(outline.id, alarm);
    }
    if (node === outline.id) this.unkeyed.set(node, alarm);
    else if (hasLastingState(alarm)) this.uncopied.add(alarm);
    else this.unsave(alarm);
    if (machine.run || isDispensable(machine)) this.waiting.delete(alarm);
    else this.waiting.add(alarm);
    this.runningCount += file(this.running, node, alarm, machine.run !== undefined);
    file(this.active, node, alarm, machine.run !== undefined && !machine.run.isAcknowledged);
  }

  /** For one that neither runs nor waits. */
  delete(alarm: KnownAlarm): void {
    const { id } = alarm.outline;
    const ofNode = this.byNode.get(nodeOf(id));
    for (const list of [this.byId, this.unkeyed, ofNode]) list?.delete(id);
    if (ofNode?.size === 0) this.byNode.delete(nodeOf(id));
    this.unsave(alarm);
  }

  save(): KnownAlarm[] {
    for (const alarm of this.uncopied) {
      // At the end of the list, it leaves the others' text as it was.
      this.keyedCopies.delete(alarm);
      this.keyedCopies.set(alarm, savedCopyOf(alarm));
    }
    this.uncopied.clear();
    const isWorthSaving = (alarm: KnownAlarm): boolean =>
      alarm.state.startedAt !== null ||
      this.isInUse(alarm) ||
      hasLastingState(alarm) ||
      alarm.refusedStopActions.length > 0;
    return [...[...this.unkeyed.values()].filter(isWorthSaving), ...this.keyedCopies.values()];
  }

  private unsave(alarm: KnownAlarm): void {
    this.keyedCopies.delete(alarm);
    this.uncopied.delete(alarm);
  }
}
