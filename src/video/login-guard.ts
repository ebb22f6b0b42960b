// Cameras and recorders lock an account after a few wrong logins. So one that was refused rests, for longer each time.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { BoundedMap, getOrCreate } from '../common/collections';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { SOURCE_TEXTS } from './texts';

const REST_SECONDS = [30, 120, 600, 1800];
/** One refusal may only mean that the user has no right to that camera. */
const REFUSALS_OF_DEVICE = 2;
/** A trial that hangs holds the others back for no longer than this. */
const TRIAL_MS = 2000;
/** After this, the password may have been changed on the device. */
const PROVEN_MS = 10_000;
const REMEMBERED = 10_000;
const NOT_REFUSED = { refusals: 0, restsUntil: -Infinity };

class Standing {
  refusals = 0;
  restsUntil = -Infinity;
  problem: Message | undefined;
  acceptedAt = -Infinity;
  refusedAt = -Infinity;
  /** When a Test has last passed, which ends the rest of all its cameras. */
  testedAt = -Infinity;
  trial: Promise<unknown> | undefined;

  refuse(problem: Message, allowed: number): void {
    const now = performance.now();
    [this.acceptedAt, this.refusedAt] = [-Infinity, now];
    if (now < this.restsUntil || ++this.refusals < allowed) return;
    const seconds = REST_SECONDS[Math.min(this.refusals - allowed, REST_SECONDS.length - 1)] ?? 0;
    [this.restsUntil, this.problem] = [now + seconds * 1000, problem];
  }
}

/** For the whole process, since a deploy or a second server node does not reset the device's count. */
const standings = new BoundedMap<string, Standing>(REMEMBERED);

const standingOf = (...parts: unknown[]): Standing =>
  getOrCreate(standings, createHash('sha256').update(JSON.stringify(parts)).digest('base64'), () => new Standing());

/** Decides whether one request may try a login. */
export class LoginGuard {
  private readonly device: Standing;
  private readonly camera: Standing;
  private endTrial = (): void => undefined;
  private hasEnded = false;

  /** It throws while the login rests, unless a person has asked for this try. */
  constructor(
    login: unknown,
    peer: string,
    address: string,
    private readonly isTest = false,
  ) {
    [this.device, this.camera] = [standingOf(login, peer), standingOf(login, peer, address)];
    if (this.camera.refusedAt < this.device.testedAt) Object.assign(this.camera, NOT_REFUSED);
    this.checkRest();
  }

  /** Unless the device has just taken this login, one request at a time tries it. */
  async admit(): Promise<void> {
    const { device } = this;
    while (device.trial) await device.trial;
    this.checkRest();
    if (this.hasEnded || performance.now() - device.acceptedAt < PROVEN_MS) return;
    const ended = new Promise<void>((resolve) => (this.endTrial = resolve));
    device.trial = Promise.race([ended, sleep(TRIAL_MS, undefined, { ref: false })]).then(
      () => (device.trial = undefined),
    );
  }

  accepted(): void {
    for (const standing of [this.device, this.camera])
      Object.assign(standing, NOT_REFUSED, { acceptedAt: performance.now() });
    if (this.isTest) this.device.testedAt = performance.now();
    this.endTrial();
  }

  refused(problem: Message): void {
    const { device, camera } = this;
    // It was refused before, and others were let in since.
    const lacksRight = camera.refusals > 0 && device.acceptedAt > camera.refusedAt;
    if (!lacksRight) device.refuse(problem, REFUSALS_OF_DEVICE);
    camera.refuse(problem, 1);
  }

  end(): void {
    this.hasEnded = true;
    this.endTrial();
  }

  private checkRest(): void {
    const { restsUntil, problem } = this.device.restsUntil > this.camera.restsUntil ? this.device : this.camera;
    if (problem && performance.now() < restsUntil && !this.isTest)
      throw new GeviError('UNAUTHENTICATED', problem.and(SOURCE_TEXTS.loginRests()));
  }
}
