import { isDeepStrictEqual } from 'node:util';
import { getOrCreate } from '../src/common/collections';
import { asGeviError, GeviError } from '../src/common/errors';
import { didYouMean } from '../src/common/nearest';
import { warnOnce } from '../src/common/unused';
import { quoted, someOf } from '../src/common/wording';
import { followRecorder } from '../src/site/recorder-states';
import { serverDirectory } from './server-directory';
import type { Recorders, Server } from './server-node';
import { TEXTS } from './texts';

interface Followed {
  cameras: Set<number>;
  stopFollowing: () => void;
  isHeld: boolean;
  releaseLink?: () => void;
}

function lookUp(name: string): Server | GeviError {
  try {
    const names = serverDirectory.all().map((server) => server.name);
    const unknown = TEXTS.unknownRecorder({ name: quoted(name) }).and(didYouMean(name, names));
    return serverDirectory.named(name) ?? new GeviError('UNKNOWN_NAME', unknown);
  } catch (error) {
    return asGeviError(error);
  }
}

/** The server nodes that a site's inventory names as its cameras' recorders, as those come and go. */
export class CameraRecorders implements Recorders {
  private byName = new Map<string, Server | GeviError>();
  private readonly followed = new Map<Server, Followed>();
  private readonly watchers = new Set<() => void>();
  private readonly stops: (() => void)[];
  private readonly warn = warnOnce((warning) => this.server.site.traffic.emit('warning', warning));
  private hasStarted = false;
  private needsLinks = false;

  constructor(private readonly server: Server) {
    this.stops = [serverDirectory.watch(() => this.refresh()), server.site.onListed(() => this.refresh())];
  }

  get all(): Server[] {
    return [...new Set(this.byName.values())].flatMap((each) => (each instanceof GeviError ? [] : each));
  }

  of(camera: number): Server | undefined {
    const found = this.byName.get(this.server.site.inventory.device('camera', camera)?.recorder ?? '');
    if (!(found instanceof GeviError)) return found;
    // Before release 0.3 the column was free for notes.
    if (found.code === 'UNKNOWN_NAME' && this.all.length === 0) return undefined;
    throw new GeviError(found.code, found.problem);
  }

  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  /** Only once the flows have started is it known that a server node is missing. */
  setStarted(hasStarted: boolean): void {
    this.hasStarted = hasStarted;
    this.warnOfMissing();
    this.journalMissing();
  }

  /** The recorders' links tell of their cameras for as long as a node uses this site. */
  holdLinks(needsLinks: boolean): void {
    this.needsLinks = needsLinks;
    for (const [recorder, followed] of this.followed) {
      // Two servers may name each other, and then this is called again from within.
      if (followed.isHeld === needsLinks) continue;
      followed.isHeld = needsLinks;
      if (needsLinks) followed.releaseLink = recorder.holdLink();
      else followed.releaseLink?.();
    }
  }

  close(): void {
    for (const stop of this.stops) stop();
    this.follow(new Map());
  }

  private refresh(): void {
    const byName = new Map<string, Server | GeviError>();
    const wanted = new Map<Server, Set<number>>();
    for (const { number, recorder: name } of this.server.site.inventory.file.cameras) {
      const recorder = name === undefined ? undefined : getOrCreate(byName, name, () => lookUp(name));
      if (recorder && recorder !== this.server && !(recorder instanceof GeviError))
        getOrCreate(wanted, recorder, () => new Set()).add(number);
    }
    this.byName = byName;
    this.follow(wanted);
    this.warnOfMissing();
    this.journalMissing();
    for (const watcher of this.watchers) watcher();
  }

  private follow(wanted: Map<Server, Set<number>>): void {
    for (const [recorder, { cameras, stopFollowing, isHeld, releaseLink }] of this.followed) {
      if (isDeepStrictEqual(wanted.get(recorder), cameras)) continue;
      this.followed.delete(recorder);
      stopFollowing();
      if (isHeld) releaseLink?.();
    }
    for (const [recorder, cameras] of wanted)
      if (!this.followed.has(recorder))
        this.followed.set(recorder, {
          cameras,
          isHeld: false,
          stopFollowing: this.startFollowing(recorder, cameras),
        });
    this.holdLinks(this.needsLinks);
  }

  private startFollowing({ name, site }: Server, cameras: Set<number>): () => void {
    const { journal } = this.server;
    let wasConnected = false;
    const note = (state: string): void => {
      const isLost = state === 'disconnected' || (state === 'connecting' && wasConnected);
      wasConnected = state === 'connected';
      if (isLost || wasConnected) journal.noteRecorder(name, isLost);
    };
    const stop = followRecorder(this.server.site, site, cameras);
    site.link.on('state', note);
    note(site.link.state);
    return () => {
      stop();
      site.link.off('state', note);
    };
  }

  /** A recorder whose server node is disabled or gone records no alarm either. */
  private journalMissing(): void {
    if (!this.hasStarted) return;
    const { journal } = this.server;
    const found = this.all.map(({ name }) => name);
    const missing = [...this.byName].flatMap(([name, each]) =>
      found.length > 0 && each instanceof GeviError ? name : [],
    );
    journal.keepRecorders([...found, ...missing]);
    for (const name of missing) journal.noteRecorder(name, true);
  }

  private warnOfMissing(): void {
    if (!this.hasStarted) return;
    const errors = [...this.byName.values()].filter((each) => each instanceof GeviError);
    if (errors.length > 0 && this.all.length === 0 && errors.every(({ code }) => code === 'UNKNOWN_NAME'))
      this.warn(TEXTS.noRecorders({ names: someOf([...this.byName.keys()].map(quoted)) }));
    else for (const { problem } of errors) this.warn(problem);
  }
}
