import { z } from 'zod';
import { getOrCreate } from '../../common/collections';
import { asGeviError } from '../../common/errors';
import type { Cause, Traffic } from '../../site/traffic';
import type { Ptz } from '../ptz/ptz';
import type { Reconciler } from '../state/reconciler';
import { addClaim, causeOf, claimSchema, compareClaims, isStaleClaim, removeClaim, type Claim } from './claims';
import { nodeOf } from './state';

const aimSchema = claimSchema.extend({ preset: z.int() });
/** An alarm's wish to turn a camera to a preset. */
type Aim = z.infer<typeof aimSchema>;

export const turnedDomeSchema = z.object({
  /** What the camera was last turned for. */
  aim: aimSchema,
  isShown: z.boolean(),
  /** The link was down, so it is turned once that is back. */
  isDue: z.boolean(),
});
type TurnedDome = z.infer<typeof turnedDomeSchema>;

const isSame = (a: Aim, b: Aim): boolean => a.alarm === b.alarm && a.order === b.order && a.preset === b.preset;

/** Turns each camera to the preset of the alarm that is shown. If none of its alarms is, the strongest decides. */
export class Domes {
  private readonly byAlarm = new Map<string, Aim>();
  private readonly byCamera = new Map<number, Aim[]>();
  private readonly winnerByMonitor = new Map<number, Claim>();
  private readonly winnersByCamera = new Map<number, Set<Claim>>();
  private readonly turned = new Map<number, TurnedDome>();
  private readonly touched = new Set<number>();

  constructor(
    traffic: Traffic,
    private readonly ptz: Pick<Ptz, 'steer'>,
    reconciler: Reconciler,
    private readonly changed: () => void,
  ) {
    traffic.link.on('ready', () => {
      for (const dome of this.turned.values())
        if (dome.isDue) reconciler.unattended([this.turn(dome, causeOf(dome.aim))]);
    });
  }

  get alarms(): string[] {
    return [...this.byAlarm.keys()];
  }

  /** Replaces the alarm's former aim. */
  aim(alarm: string, aim: Aim | undefined): void {
    const former = this.byAlarm.get(alarm);
    if (former) {
      removeClaim(this.byCamera.get(former.camera) ?? [], former);
      this.byAlarm.delete(alarm);
      this.touched.add(former.camera);
    }
    if (!aim || isStaleClaim(aim)) return;
    this.byAlarm.set(alarm, aim);
    addClaim(
      getOrCreate(this.byCamera, aim.camera, () => []),
      aim,
    );
    this.touched.add(aim.camera);
  }

  noteWinner(monitor: number, winner: Claim | undefined): void {
    const former = this.winnerByMonitor.get(monitor);
    if (former === winner) return;
    if (former) {
      const winners = this.winnersByCamera.get(former.camera);
      if (winners?.delete(former) && winners.size === 0) this.winnersByCamera.delete(former.camera);
      this.winnerByMonitor.delete(monitor);
      this.touched.add(former.camera);
    }
    if (!winner) return;
    this.winnerByMonitor.set(monitor, winner);
    getOrCreate(this.winnersByCamera, winner.camera, () => new Set()).add(winner);
    this.touched.add(winner.camera);
  }

  /** Sends what the changes since the last call demand. */
  follow(cause: Cause): Promise<unknown>[] {
    const cameras = [...this.touched];
    this.touched.clear();
    return cameras.flatMap((camera) => this.review(camera, cause));
  }

  save(): TurnedDome[] {
    return [...this.turned.values()].map((dome) => ({ ...dome }));
  }

  /** The other alarms aim again when their nodes start. */
  restore(domes: readonly TurnedDome[]): void {
    for (const dome of domes) {
      this.aim(dome.aim.alarm, dome.aim);
      this.turned.set(dome.aim.camera, { ...dome });
    }
  }

  private review(camera: number, cause: Cause): Promise<unknown>[] {
    const shown = [...(this.winnersByCamera.get(camera) ?? [])]
      .flatMap(({ alarm }) => this.byAlarm.get(alarm) ?? [])
      .filter((aim) => aim.camera === camera)
      .sort(compareClaims);
    const aim = shown.at(-1) ?? this.byCamera.get(camera)?.at(-1);
    if (!aim) {
      this.byCamera.delete(camera);
      if (this.turned.delete(camera)) this.changed();
      return [];
    }
    const isShown = shown.length > 0;
    const dome = getOrCreate(this.turned, camera, () => ({ aim: { ...aim, alarm: '' }, isShown, isDue: false }));
    // While its alarm was hidden, anyone may have turned the camera away.
    const needsTurn = !isSame(dome.aim, aim) || (isShown && !dome.isShown);
    Object.assign(dome, { aim, isShown });
    this.changed();
    return needsTurn ? [this.turn(dome, cause)] : [];
  }

  private async turn(dome: TurnedDome, cause: Cause): Promise<unknown> {
    const { aim } = dome;
    const ranked = { ...cause, rank: Math.max(cause.rank ?? 0, aim.rank), sender: nodeOf(aim.alarm) };
    if (dome.isDue) this.changed();
    dome.isDue = false;
    try {
      return await this.ptz.steer(aim.camera, { command: 'goto_preset', preset: aim.preset }, this, ranked);
    } catch (error) {
      if (isSame(dome.aim, aim) && ['LINK_DOWN', 'LINK_LOST'].includes(asGeviError(error).code)) {
        dome.isDue = true;
        this.changed();
      }
      throw error;
    }
  }
}
