import type { Node, NodeAPI } from 'node-red';
import { z } from 'zod';
import { GeviError } from '../src/common/errors';
import type { Message } from '../src/common/messages';
import { isOfThisRun, thisMoment } from '../src/control/state/record';
import { SavedState } from '../src/files/saved-state';
import type { Site } from '../src/site/site';
import type { Backlog } from './backlog';
import { DOUBTS, TEXTS } from './record-texts';
import { statePlace } from './state-place';

/** After a crash, the actions of this long may come twice. A flash disk should not be written more often. */
const SAVE_MS = 1000;
/** What Node-RED has missed for longer while it was off starts nothing, unless a node has its own limit. */
const LONG_PAST_SECONDS = 60;

const savedSchema = z.object({
  version: z.literal(1),
  point: z.string(),
  time: z.number(),
  run: z.string().default(''),
  tick: z.number().default(0),
});

/** Saves how far the nodes have got in a gateway's actions, so that a restart of Node-RED goes on from there. */
export class ResumePoint {
  /** Set while the link hands over an action that is long past. */
  isHearingThePast = false;
  private readonly state: SavedState<z.infer<typeof savedSchema>>;
  private saved: { point?: string; tick: number } = { tick: -Infinity };
  /** By `performance.now()`: when the link went on from a saved point. */
  private resumed = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  private loaded: string | undefined;
  /** Why the saved point is not used. */
  private doubt: Message | undefined;

  constructor(
    RED: NodeAPI,
    recordName: string,
    node: Node,
    private readonly site: Site,
    private readonly backlog: Backlog,
  ) {
    this.state = new SavedState(statePlace(RED, recordName.replace('server', 'resume'), node, node), savedSchema);
  }

  private get limitMs(): number {
    return Math.min(LONG_PAST_SECONDS, this.site.settings.staleAfter) * 1000;
  }

  /** An outdated point would bring actions that have been acted on since. A doubt about the record counts for it too. */
  async load(ofRecord: Message | undefined): Promise<void> {
    if (this.site.settings.transport !== 'bridge') return;
    const saved = await this.state.load();
    if (!saved) return;
    const { doubt, isFromFallback } = this.state;
    this.doubt = doubt ?? ofRecord ?? (isFromFallback && !isOfThisRun(saved) ? DOUBTS.fromContext() : undefined);
    // The record is saved anew, and would cast no doubt at the next start.
    if (this.doubt) await this.state.remove();
    else if (Math.abs(Date.now() - saved.time) <= this.site.settings.staleAfter * 1000) this.loaded = saved.point;
  }

  /** Just before the link first opens. With `isWanted` false no node listens, and a later one is to get nothing old. */
  start(isWanted: boolean): void {
    const { link, settings } = this.site;
    if (settings.transport !== 'bridge' || this.timer) return;
    const { doubt } = this;
    const isResuming = isWanted && link.resumePoint === undefined;
    if (isResuming && doubt)
      this.site.traffic.emit('fault', new GeviError('EVENTS_MISSED', TEXTS.notResumed({ doubt })));
    if (isResuming && this.loaded !== undefined) {
      link.resumePoint = this.loaded;
      this.resumed = performance.now();
      link.prependListener('action', (_action, delay) => {
        this.isHearingThePast = this.isLongPast(performance.now() - (delay?.ageMs ?? 0));
      });
      link.on('action', () => (this.isHearingThePast = false));
    }
    this.backlog.on('behind', this.save);
    this.timer = setInterval(() => this.backlog.isCaughtUp && this.save(), SAVE_MS).unref();
  }

  /** Whether an action of that time was missed while Node-RED was off, and is too old to start anything. */
  isLongPast(tick: number): boolean {
    return tick < this.resumed - this.limitMs;
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.backlog.off('behind', this.save);
    await this.state.flush();
  }

  /** For a server node that is deleted or disabled. If it comes back, its nodes are new. */
  async forget(): Promise<void> {
    if (this.site.settings.transport === 'bridge') await this.state.remove();
  }

  private readonly save = (): void => {
    const { link, settings } = this.site;
    const [point, tick] = [link.resumePoint, performance.now()];
    const isFresh = point === this.saved.point && tick - this.saved.tick < settings.staleAfter * 250;
    if (point === undefined || isFresh) return;
    this.saved = { point, tick };
    this.state.save(() => ({ version: 1, point, ...thisMoment() }));
  };
}
