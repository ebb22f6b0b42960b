import { messageOf } from '../../../src/common/errors';
import type { Worded } from '../../../src/common/messages';
import type { Thumbnail } from '../../api/api-types';
import { post } from '../api';

const AT_ONCE = 2;
const PAUSE_MS = { simulated: 900, real: 5000, failed: 15_000 };
/** A picture that could not be renewed for this long must not pass for live. */
const OLDEST_MS = 30_000;

/** The newest picture of each camera that is in view. It asks only when `refresh` is called. */
export class Thumbnails {
  private readonly known = new Map<number, Worded<Thumbnail> & { tick: number; due: number }>();
  private readonly asking = new Map<number, AbortController>();

  constructor(private readonly onChange: () => void) {}

  of(camera: number): Worded<Thumbnail> {
    const thumbnail = this.known.get(camera);
    return thumbnail && performance.now() - thumbnail.tick < OLDEST_MS ? thumbnail : {};
  }

  reset(): void {
    for (const request of this.asking.values()) request.abort();
    this.asking.clear();
    this.known.clear();
  }

  refresh(server: string, cameras: number[], isSimulator: boolean): void {
    for (const camera of this.known.keys()) if (!cameras.includes(camera)) this.known.delete(camera);
    const dueOf = (camera: number): number => this.known.get(camera)?.due ?? 0;
    const due = [...new Set(cameras)]
      .filter((camera) => !this.asking.has(camera) && dueOf(camera) <= performance.now())
      .sort((a, b) => dueOf(a) - dueOf(b));
    // The simulator answers at once, so it can serve the whole wall.
    for (const camera of isSimulator
      ? due.slice(0, 4 * AT_ONCE)
      : due.slice(0, Math.max(0, AT_ONCE - this.asking.size)))
      void this.ask(server, camera, PAUSE_MS[isSimulator ? 'simulated' : 'real']);
  }

  private async ask(server: string, camera: number, pauseMs: number): Promise<void> {
    const request = new AbortController();
    this.asking.set(camera, request);
    const path = `servers/${encodeURIComponent(server)}/picture`;
    const thumbnail = await post<Worded<Thumbnail> | null>(path, { camera }, request.signal).catch(
      (error: unknown): Worded<Thumbnail> => ({ problem: messageOf(error) }),
    );
    if (request.signal.aborted) return;
    this.asking.delete(camera);
    const tick = performance.now();
    this.known.set(camera, { ...thumbnail, tick, due: tick + (thumbnail?.dataUrl ? pauseMs : PAUSE_MS.failed) });
    this.onChange();
  }
}
