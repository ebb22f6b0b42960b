import { EventEmitter } from 'node:events';
import { asGeviError, GeviError } from '../../common/errors';
import { shortHash } from '../../common/hash';
import type { Reference } from '../../inventory/inventory';
import type { Sending } from '../../site/sending';
import type { Site } from '../../site/site';
import type { Cause } from '../../site/traffic';
import type { Control } from '../control';
import { TEXTS } from '../texts';
import { watchOperators } from './operator-watch';
import { OwnSteps } from './own-steps';
import type { SequenceState } from './sequence-list';

/** How often a sequence that has to wait looks whether it can go on. */
const RECHECK_MS = 100;
const TOPICS_REMEMBERED = 100;

export interface Step {
  camera: Reference;
  preset?: Reference;
  dwellMs: number;
}

export interface SequenceSettings {
  node: { id: string; name?: string };
  monitor?: Reference;
  steps: readonly Step[];
  /** How long after an operator's last command, or the end of their move, it goes on. Without it, it stays paused. */
  resumeAfterMs?: number;
  /** An on or off that repeats the last of its topic is passed over. */
  changesOnly?: boolean;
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

const OBSTACLES = { alarm: TEXTS.stepHeldByAlarm, offline: TEXTS.stepOffline };

type SequenceSite = Pick<Site, 'traffic' | 'routes' | 'moves' | 'switchboard' | 'inventory' | 'states'>;

/** Cycles cameras on a monitor, or tours presets. A step is momentary: one that fails is not sent later. */
export class Sequence extends EventEmitter<{ step: [step: ShownStep]; failed: [error: GeviError]; status: [] }> {
  /** Why it waits although it is running. */
  obstacle: Obstacle | undefined;
  private readonly state: SequenceState;
  private readonly stopWatching: () => void;
  private timer: NodeJS.Timeout | undefined;
  /** An operator was moving one of its cameras when it last looked. */
  private isHeld = false;
  private readonly ownSteps = new OwnSteps();
  private readonly awaited = new Set<Sending>();

  constructor(
    private readonly site: SequenceSite,
    private readonly control: Pick<Control, 'sequences' | 'arbiter' | 'alarms' | 'ptz'>,
    readonly settings: SequenceSettings,
  ) {
    super();
    const { inventory } = site;
    const { node, monitor } = settings;
    this.state = control.sequences.stateOf(node.id);
    if (!settings.changesOnly) delete this.state.inputs;
    this.stopWatching = watchOperators(site, {
      // The state outlasts a deploy, so a step's echo is known after it.
      sender: this.state,
      isItsMonitor: (number) => monitor !== undefined && inventory.refersTo('monitor', monitor, number),
      turnsCamera: (number) => this.turnsCamera(number),
      ownSteps: this.ownSteps,
      awaited: this.awaited,
      onTaken: () => {
        if (this.mode === 'running' || this.mode === 'taken') this.enter('taken');
      },
      onReleased: () => {
        if (this.mode === 'taken' && this.isHeld) this.enter('taken');
      },
    });
  }

  get mode(): SequenceState['mode'] {
    return this.state.mode;
  }

  /** Goes on as it was before a deploy or restart. */
  restore(): void {
    const { inventory } = this.site;
    const last = this.settings.steps.at((this.state.next % this.settings.steps.length) - 1);
    const camera = last && this.mode !== 'off' ? inventory.findNumber('camera', last.camera) : undefined;
    if (camera !== undefined) this.ownSteps.inherit(camera, last?.preset !== undefined);
    this.enter(this.mode);
  }

  /** Whether an on or off differs from the last of its topic, which it then becomes. */
  isChange(topic: string, isOn: boolean): boolean {
    const key = shortHash(topic);
    const { inputs = [] } = this.state;
    if (inputs.some((last) => last.key === key && last.isOn === isOn)) return false;
    this.state.inputs = [...inputs.filter((last) => last.key !== key), { key, isOn }].slice(-TOPICS_REMEMBERED);
    this.control.sequences.changed();
    return true;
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
    if (typeof found === 'string') throw new GeviError('REFUSED', OBSTACLES[found]());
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
    clearTimeout(this.timer);
    if (mode !== this.mode) this.control.sequences.changed();
    this.state.mode = mode;
    this.obstacle = undefined;
    if (mode === 'taken') this.resumeLater();
    if (mode === 'running') this.advance();
    this.emit('status');
  }

  /** The time counts from the release of a camera that is held, so it starts again for as long as that lasts. */
  private resumeLater(): void {
    const { resumeAfterMs } = this.settings;
    this.isHeld = this.control.ptz.moving.some((camera) => this.turnsCamera(camera));
    if (resumeAfterMs !== undefined)
      this.timer = setTimeout(() => (this.isHeld ? this.resumeLater() : this.start()), resumeAfterMs);
  }

  private turnsCamera(number: number): boolean {
    const { inventory } = this.site;
    return this.settings.steps.some(
      ({ camera, preset }) => preset !== undefined && inventory.refersTo('camera', camera, number),
    );
  }

  private advance(): void {
    const found = this.site.traffic.link.isReady ? this.findStep() : 'link';
    const obstacle = typeof found === 'string' ? found : undefined;
    const isNews = obstacle !== this.obstacle;
    this.obstacle = obstacle;
    if (isNews) this.emit('status');
    if (typeof found === 'string' || this.awaited.size > 0) this.timer = setTimeout(() => this.advance(), RECHECK_MS);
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
    const cause = { ...from, sender: this.state };
    const camera = inventory.numberOf('camera', step.camera);
    const monitor = this.settings.monitor === undefined ? null : inventory.numberOf('monitor', this.settings.monitor);
    const preset = step.preset === undefined ? null : inventory.presetNumber(camera, step.preset);
    this.ownSteps.add(camera, preset, this.site.traffic.hasEchoed);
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
