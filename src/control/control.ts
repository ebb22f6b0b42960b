import { EventEmitter } from 'node:events';
import type { Site } from '../site/site';
import { AlarmList } from './alarms/alarm-list';
import { MonitorArbiter } from './alarms/monitor-arbiter';
import { Recordings } from './alarms/recordings';
import type { AlarmChange } from './alarms/state';
import { MirrorCheck } from './mappings/mirror-check';
import { Outputs } from './outputs';
import { Ptz } from './ptz/ptz';
import { SequenceList } from './sequences/sequence-list';
import { Reconciler } from './state/reconciler';
import { msSince, RECORD_VERSION, thisMoment, type ServerRecord } from './state/record';

/** What acts on one server over time. It emits `changed` when its record has. */
export class Control extends EventEmitter<{ changed: [] }> {
  readonly reconciler: Reconciler;
  readonly alarms: AlarmList;
  readonly arbiter: MonitorArbiter;
  readonly recordings: Recordings;
  readonly ptz: Ptz;
  readonly outputs: Outputs;
  readonly sequences: SequenceList;
  readonly mirrorCheck: MirrorCheck;

  constructor(
    private readonly site: Pick<
      Site,
      'traffic' | 'history' | 'switchboard' | 'routes' | 'moves' | 'inventory' | 'settings' | 'close'
    >,
  ) {
    super();
    const { traffic, settings } = site;
    const changed = (): void => void this.emit('changed');
    this.reconciler = new Reconciler(traffic, settings.replyDeadline).on('changed', changed);
    this.arbiter = new MonitorArbiter(site, this.reconciler, changed);
    this.recordings = new Recordings(traffic, site.history, this.reconciler, changed);
    this.alarms = new AlarmList(traffic, this.reconciler, this.arbiter, changed);
    this.ptz = new Ptz(site, this.reconciler, settings.ptzFullSpeed);
    this.outputs = new Outputs(traffic, this.reconciler, settings.contactStates);
    this.sequences = new SequenceList(changed);
    this.mirrorCheck = new MirrorCheck(traffic, traffic.link);
  }

  save(): ServerRecord {
    return {
      version: RECORD_VERSION,
      address: this.site.traffic.link.address,
      hasReplied: this.site.traffic.link.hasReplied ?? false,
      saved: thisMoment(),
      alarms: this.alarms.save(),
      monitors: this.arbiter.save(),
      recordings: this.recordings.save(),
      sequences: this.sequences.save(),
      owed: this.reconciler.save(),
      routes: this.site.routes.list().map(({ monitor, camera, time }) => ({ monitor, camera, time })),
    };
  }

  /** Before anything acts, and before the link opens. */
  restore({ hasReplied, saved, alarms, monitors, recordings, sequences, owed, routes }: ServerRecord): void {
    if (hasReplied) this.site.traffic.link.hasReplied = true;
    this.site.routes.restore(routes);
    this.alarms.restore(alarms, saved.tick, msSince(saved));
    this.recordings.restore(recordings);
    this.sequences.restore(sequences);
    this.reconciler.restore(owed);
    this.arbiter.restore(monitors);
  }

  /** Takes on what another record of this address still owes. Its alarms must have been ended. */
  absorb({ hasReplied, monitors, owed, routes }: ServerRecord): void {
    if (hasReplied) this.site.traffic.link.hasReplied = true;
    this.site.routes.restore(routes);
    this.reconciler.restore(owed.filter(({ subject }) => !this.arbiter.isWanted(subject)));
    this.arbiter.absorb(monitors);
    this.emit('changed');
  }

  /** Ends what no running node wants any longer. Returns the alarms that this has ended. */
  endOrphans(): AlarmChange[] {
    const ended = this.alarms.endOrphans((alarm, cause) => this.recordings.stop(alarm, cause));
    this.recordings.stopOrphans();
    this.sequences.forgetOrphans();
    return ended;
  }

  /** Stops the cameras that are moving, ends the pulses and closes the site. What could not be delivered stays in the record. */
  async close(): Promise<void> {
    this.ptz.release();
    this.outputs.release();
    await this.site.close();
    this.ptz.dispose();
    this.reconciler.close();
  }
}
