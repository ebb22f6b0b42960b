import type { SetupStore } from '../stores/setup-store';

export type SetupSource = Pick<SetupStore, 'watch'>;
type Watcher = Parameters<SetupSource['watch']>[0];

/** The setup that a server is taken to run. That is its own, unless it is told to follow another source. */
export class RunningSetup implements SetupSource {
  private readonly watches = new Map<Watcher, () => void>();
  private followed: SetupSource | undefined;

  /** `own` throws where the server has none. */
  constructor(private readonly own: () => SetupSource) {}

  watch(watcher: Watcher): () => void {
    this.watches.set(watcher, (this.followed ?? this.own()).watch(watcher));
    return () => {
      this.watches.get(watcher)?.();
      this.watches.delete(watcher);
    };
  }

  follow(source: SetupSource): void {
    if (source === this.followed) return;
    this.followed = source;
    for (const [watcher, stop] of this.watches) {
      stop();
      this.watches.set(watcher, source.watch(watcher));
    }
  }
}
