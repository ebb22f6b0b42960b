import type { Lasting } from '../../host/seat';

/** A gateway sends what it has kept in one burst. */
const QUIET_MS = 250;

/** Of the changes of a device that are long past, only the last counts: it tells how the device stands now. */
export class LatestOnly implements Lasting {
  private readonly pending = new Map<number, () => void>();
  private timer: NodeJS.Timeout | undefined;

  put(device: number, change: () => void): void {
    this.pending.set(device, change);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const changes = [...this.pending.values()];
      this.pending.clear();
      for (const each of changes) each();
    }, QUIET_MS);
  }

  /** A newer change has come. */
  drop(device: number): void {
    this.pending.delete(device);
  }

  close(): void {
    clearTimeout(this.timer);
  }
}
