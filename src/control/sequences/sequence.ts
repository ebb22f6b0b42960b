import { EventEmitter } from 'node:events';
import { asGeviError, GeviError } from '../../common/errors';
import type { Reference } from '../../inventory/inventory';
import type { Site } from '../../site/site';
import type { Cause } from '../../site/traffic';
import type { Control } from '../control';
import { watchOperators } from './operator-watch';
import type { SequenceState } from './sequence-list';

/** How often a sequence that has to wait looks whether it can go on. */
const RECHECK_MS = 100;
const OWN_REPORT_MS = 1000;

export interface Step {
  camera: Reference;
  preset?: Reference;
  dwellMs: number;
}

export interface SequenceSettings {
  node: { id: string; name?: string };
  monitor?: Reference;
  steps: readonly Step[];
  /** How long after an operator's last command it goes on. Without it, it stays paused. */
  resumeAfterMs?: number;
}

export interface ShownStep {
  /** From 1. */
  step: number;
  steps: number;
  monitor: number | null;
  camera: number;
  cameraName: string | null;
  preset: number | null;
  /** Seconds. */
  dwell: number;
  confirmed: boolean;
}

type Obstacle = 'link' | 'alarm' | 'offline';

const OBSTACLES: Record<Exclude<Obstacle, 'link'>, string> = {
  alarm: 'an alarm has its monitor or its cameras',
  offline: 'all its cameras are offline',
};

type SequenceSite = Pick<Site, 'traffic' | 'routes' | 'switchboard' | 'inventory' | 'states'>;

/** Cycles cameras on a monitor, or tours presets. A step is momentary: one that fails is not sent later. */
export class Sequence extends EventEmitter<{ step: [step: ShownStep]; failed: [error: GeviError]; status: [] }> {
  /** Why it waits although it is running. */
  obstacle: Obstacle | undefined;
  private readonly state: SequenceState;
  private readonly stopWatching: () => void;
  private timer: NodeJS.Timeout | undefined;
  private shown = { camera: NaN, tick: -Infinity };

  constructor(
    private readonly site: SequenceSite,
    private readonly control: Pick<Control, 'sequences' | 'arbiter' | 'alarms' | 'ptz'>,
    private readonly settings: SequenceSettings,
  ) {
    super();
    const { inventory } = site;
    const { node, monitor, steps } = settings;
    this.state = control.sequences.stateOf(node.id);
    this.stopWatching = watchOperators(
      site,
      {
        sender: this,
        isItsMonitor: (number) => monitor !== undefined && inventory.refersTo('monitor', monitor, number),
        turnsCamera: (number) =>
          steps.some(({ camera, preset }) => preset !== undefined && inventory.refersTo('camera', camera, number)),
        hasJustShown: (camera) => camera === this.shown.camera && performance.now() - this.shown.tick < OWN_REPORT_MS,
      },
      () => {
        if (this.mode === 'running' || this.mode === 'taken') this.enter('taken');
      },
    );
  }

  get mode(): SequenceState['mode'] {
    return this.state.mode;
  }

  /** Goes on as it was before a deploy or restart. */
  resume(): void {
    this.enter(this.mode);
  }

  /** Running already changes nothing. */
  start(): void {
    if (this.mode !== 'running') this.enter('running');
  }

  pause(): void {
    if (this.mode !== 'off') this.enter('paused');
  }

  stop(): void {
    this.state.next = 0;
    this.enter('off');
  }

  /** Shows the next step now, running or not. */
  async next(cause: Cause): Promise<ShownStep> {
    const found = this.findStep();
    if (typeof found === 'string') throw new GeviError('REFUSED', `The sequence cannot step: ${OBSTACLES[found]}.`);
    return this.show(found, cause);
  }

  close(): void {
    clearTimeout(this.timer);
    this.stopWatching();
    this.removeAllListeners();
    // Its position is saved only now, since a tour steps all day.
    if (this.mode !== 'off') this.control.sequences.changed();
  }

  private enter(mode: SequenceState['mode']): void {
    const { resumeAfterMs } = this.settings;
    clearTimeout(this.timer);
    if (mode !== this.mode) this.control.sequences.changed();
    this.state.mode = mode;
    this.obstacle = undefined;
    if (mode === 'taken' && resumeAfterMs !== undefined) this.timer = setTimeout(() => this.start(), resumeAfterMs);
    if (mode === 'running') this.advance();
    this.emit('status');
  }

  private advance(): void {
    const found = this.site.traffic.link.isReady ? this.findStep() : 'link';
    const obstacle = typeof found === 'string' ? found : undefined;
    const isNews = obstacle !== this.obstacle;
    this.obstacle = obstacle;
    if (isNews) this.emit('status');
    if (typeof found === 'string') this.timer = setTimeout(() => this.advance(), RECHECK_MS);
    else
      this.show(found, { node: this.settings.node }).then(
        (step) => this.emit('step', step),
        (error: unknown) => this.emit('failed', asGeviError(error)),
      );
  }

  /** A name that is unknown is no obstacle: its step fails with an error. */
  private findStep(): { index: number; step: Step } | keyof typeof OBSTACLES {
    const { inventory, states } = this.site;
    const { arbiter, alarms } = this.control;
    const { monitor, steps } = this.settings;
    if (monitor !== undefined && arbiter.isBusy(inventory.findNumber('monitor', monitor) ?? NaN)) return 'alarm';
    let obstacle: keyof typeof OBSTACLES = 'offline';
    for (let ahead = 0; ahead < steps.length; ahead++) {
      const index = (this.state.next + ahead) % steps.length;
      const step = steps[index];
      const camera = inventory.findNumber('camera', step?.camera ?? NaN) ?? NaN;
      if (!step || states.isOnline(camera) === false) continue;
      if (step.preset === undefined || !alarms.usesCamera((each) => inventory.refersTo('camera', each, camera)))
        return { index, step };
      obstacle = 'alarm';
    }
    return obstacle;
  }

  private async show({ index, step }: { index: number; step: Step }, from: Cause): Promise<ShownStep> {
    const { inventory, switchboard } = this.site;
    const { steps } = this.settings;
    this.state.next = (index + 1) % steps.length;
    if (this.mode === 'running') {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.advance(), step.dwellMs);
    }
    const cause = { ...from, sender: this };
    const camera = inventory.numberOf('camera', step.camera);
    const monitor = this.settings.monitor === undefined ? null : inventory.numberOf('monitor', this.settings.monitor);
    const preset = step.preset === undefined ? null : inventory.presetNumber(camera, step.preset);
    this.shown = { camera, tick: performance.now() };
    const receipts = await Promise.all([
      preset === null ? [] : this.control.ptz.steer(camera, { command: 'goto_preset', preset }, this, cause),
      monitor === null ? [] : switchboard.apply([{ command: 'switch', camera, monitor }], cause),
    ]);
    const confirmed = receipts.flat().every((receipt) => receipt.confirmed);
    const cameraName = inventory.nameOf('camera', camera);
    return {
      step: index + 1,
      steps: steps.length,
      monitor,
      camera,
      cameraName,
      preset,
      dwell: step.dwellMs / 1000,
      confirmed,
    };
  }
}
