import { EventEmitter } from 'node:events';
import { asGeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { quoted, someOf } from '../common/wording';
import type { Site } from '../site/site';
import { AlarmList } from './alarms/alarm-list';
import { Areas } from './alarms/areas';
import { isWaiting } from './alarms/machine/alarm-state';
import { Timers } from './alarms/timers';
import type { ControlTransition } from './alarms/transitions';
import { AlarmOutputs } from './alarms/alarm-outputs';
import { Domes } from './alarms/domes';
import { MonitorArbiter } from './alarms/monitor-arbiter';
import { Recordings } from './alarms/recordings';
import type { AlarmChange } from './alarms/state';
import { MirrorCheck } from './mappings/mirror-check';
import { Outputs } from './outputs';
import { Ptz } from './ptz/ptz';
import { SequenceList } from './sequences/sequence-list';
import { Handover } from './state/handover';
import type { OwedCommand } from './state/orders';
import { Reconciler } from './state/reconciler';
import { canGoStale, msSince, RECORD_VERSION, thisMoment, type ServerRecord } from './state/record';
import { asStale, lossesIn, whyStale } from './state/stale';
import { STALE } from './state/texts';

/** What acts on one server over time. It emits `changed` when its record has, and `transition` for the journal and the fronts. */
export class Control extends EventEmitter<{ changed: []; transition: [transition: ControlTransition] }> {
  readonly reconciler: Reconciler;
  readonly alarms: AlarmList;
  readonly areas: Areas;
  readonly timers: Timers;
  readonly arbiter: MonitorArbiter;
  readonly alarmOutputs: AlarmOutputs;
  readonly recordings: Recordings;
  readonly ptz: Ptz;
  readonly outputs: Outputs;
  readonly sequences: SequenceList;
  readonly mirrorCheck: MirrorCheck;
  readonly handover: Handover;
  private readonly domes: Domes;
  private savedPolarities: ReadonlyMap<number, boolean> | undefined;

  constructor(
    private readonly site: Pick<
      Site,
      'traffic' | 'history' | 'switchboard' | 'routes' | 'moves' | 'inventory' | 'settings' | 'close'
    >,
  ) {
    super();
    const { traffic, settings } = site;
    const changed = (): void => void this.emit('changed');
    this.timers = new Timers((error) => traffic.emit('fault', asGeviError(error)));
    this.reconciler = new Reconciler(traffic, settings.replyDeadline).on('changed', changed);
    this.ptz = new Ptz(site, this.reconciler, settings.ptzFullSpeed);
    this.domes = new Domes(traffic, this.ptz, this.reconciler, changed);
    this.arbiter = new MonitorArbiter(site, this.reconciler, this.domes, changed);
    this.alarmOutputs = new AlarmOutputs(traffic, this.reconciler, () => settings.contactStates, changed);
    this.recordings = new Recordings(traffic, site.history, this.reconciler, changed);
    this.alarms = new AlarmList(traffic, this, changed).on('transition', (change) => this.emit('transition', change));
    this.areas = new Areas(this.timers, changed)
      .on('transition', (change) => this.emit('transition', { kind: 'area', ...change }))
      .on('listed', () => this.alarms.emit('listed'));
    this.outputs = new Outputs(traffic, this.reconciler, this.alarmOutputs, settings.contactStates);
    this.sequences = new SequenceList(changed);
    this.mirrorCheck = new MirrorCheck(traffic, traffic.link);
    this.handover = new Handover(site, this, changed);
    const noteGap = (): void => this.noteGap();
    traffic.link.on('gap', noteGap).on('takeover', noteGap);
    traffic.link.on('state', (state) => state !== 'connected' && noteGap());
  }

  /** What could not be delivered so far, also to the server of a pair that is not in charge. */
  owed(): OwedCommand[] {
    const owed = this.reconciler.owed();
    const listed = new Set(owed.map(({ command }) => command));
    return [...owed, ...this.handover.ledger.owed().filter(({ command }) => !listed.has(command))];
  }

  save(): ServerRecord {
    const { polarities, contactNames } = this.site.inventory;
    return {
      version: RECORD_VERSION,
      address: this.site.traffic.link.address,
      hasReplied: this.site.traffic.link.hasReplied ?? false,
      saved: thisMoment(),
      clockOffset: this.timers.offset,
      alarms: this.alarms.save(),
      areas: this.areas.save(),
      ...(polarities && { polarities: [...polarities], contactNames }),
      monitors: this.arbiter.save(),
      domes: this.domes.save(),
      outputs: this.alarmOutputs.save(),
      recordings: this.recordings.save(),
      sequences: this.sequences.save(),
      owed: this.reconciler.save(),
      routes: this.site.routes.list().map(({ monitor, camera, time }) => ({ monitor, camera, time })),
      handover: this.handover.save(),
    };
  }

  /** Before anything acts, and before the link opens. `doubt` is a reason, other than its age, why it may be outdated. */
  restore(record: ServerRecord, doubt?: Message, { isEnding = false } = {}): void {
    const running = record.alarms.flatMap(({ state, outline }) => (state.state === 'idle' ? [] : outline.name));
    // Of alarms that are about to be ended there is nothing to check.
    const [names, losses] = isEnding ? [[], []] : [running, lossesIn(record)];
    const isStale = canGoStale(record) && this.warnIfStale(record.saved, names, doubt, losses);
    const taken = isStale ? asStale(record) : record;
    const { hasReplied, saved, alarms, monitors, recordings, sequences, owed, routes, handover } = taken;
    if (hasReplied) this.site.traffic.link.hasReplied = true;
    this.site.routes.restore(routes);
    if (record.polarities) this.site.inventory.restoreContacts(record.polarities, record.contactNames);
    this.timers.resumeFrom(saved.tick + taken.clockOffset, msSince(saved));
    this.alarms.restore(alarms);
    for (const alarm of isStale ? record.alarms : [])
      if (isWaiting(alarm.machine)) this.alarms.tell(alarm, 'dropped', { by: isEnding ? 'deploy' : 'restart' });
    this.areas.restore(taken.areas, isStale);
    this.noteGap();
    this.recordings.restore(recordings);
    this.sequences.restore(sequences);
    this.reconciler.restore(owed);
    this.arbiter.restore(monitors);
    this.domes.restore(taken.domes ?? []);
    this.alarmOutputs.restore(taken.outputs ?? []);
    // The contacts of a single server are no reason for a warning, but they go stale all the same.
    const isOld = whyStale(record, this.site.settings.staleAfter, doubt) !== undefined;
    if (handover) this.handover.restore(isOld ? { ...handover, contacts: [] } : handover);
  }

  /** Returns whether what was saved then is stale. `alarms` names those that run in it. */
  warnIfStale(
    saved: ServerRecord['saved'],
    alarms: readonly string[],
    doubt?: Message,
    losses: Message[] = [],
  ): boolean {
    const { traffic, settings } = this.site;
    const reason = whyStale({ address: traffic.link.address, saved }, settings.staleAfter, doubt);
    if (!reason) return false;
    const advice = alarms.length > 0 ? STALE.alarms({ names: someOf(alarms.map(quoted)) }) : undefined;
    traffic.emit('warning', reason.and(STALE.startsNothing(), advice, ...losses));
    return true;
  }

  /** Takes on what another record of this address still owes. Its alarms must have been ended. */
  absorb({ hasReplied, monitors, owed, routes, handover }: ServerRecord): void {
    if (hasReplied) this.site.traffic.link.hasReplied = true;
    this.site.routes.restore(routes);
    const isWanted = (subject: string): boolean =>
      this.arbiter.isWanted(subject) || this.alarmOutputs.wantsSubject(subject);
    this.reconciler.restore(owed.filter(({ subject }) => !isWanted(subject)));
    this.arbiter.absorb(monitors);
    if (handover && !handover.isSingle) this.handover.absorb(handover, owed);
    this.emit('changed');
  }

  /** Ends what no running node wants any longer. Returns the alarms that this has ended. */
  endOrphans(): AlarmChange[] {
    const ended = this.alarms.endOrphans((alarm, cause) => this.recordings.stop(alarm, cause));
    this.alarmOutputs.dropOrphans((node) => !this.alarms.users.has(node));
    this.areas.endOrphans();
    this.recordings.stopOrphans();
    this.sequences.forgetOrphans();
    this.notePolarities();
    return ended;
  }

  /** Stops the cameras that are moving, ends the pulses and closes the site. What could not be delivered stays in the record. */
  async close(): Promise<void> {
    this.timers.close();
    this.ptz.release();
    this.outputs.release();
    await this.site.close();
    this.ptz.dispose();
    this.reconciler.close();
  }

  /** The flows start again after each change of the inventory. */
  private notePolarities(): void {
    const { polarities } = this.site.inventory;
    if (polarities !== this.savedPolarities) this.emit('changed');
    this.savedPolarities = polarities;
  }

  /** A contact may have changed unheard, so its next report is news. */
  private noteGap(): void {
    this.alarms.gapAt = this.timers.now();
    this.areas.noteGap();
  }
}
