import type { Node } from 'node-red';
import type { Lasting, Tell } from '../../host/seat';
import { Jobs } from '../../src/common/jobs';
import { inWords, joined, type Message } from '../../src/common/messages';
import { someOf } from '../../src/common/wording';
import type { KeptFiles } from '../../src/video/kept-files';
import type { NodeHost } from '../common/node-host';
import { TEXTS } from './texts';

/** A share is missing while its clip waits. */
export interface ClipProgress {
  label: Message;
  share?: number;
  isSaved?: boolean;
}

/** The pictures and clips that a node has in hand. They go on through a deploy. */
export class PictureWork implements Lasting {
  /** Labelled with their camera. */
  readonly jobs = new Jobs<number>();
  /** The oldest first. */
  readonly clips = new Set<ClipProgress>();
  isClosed = false;

  constructor(
    private readonly node: Node,
    readonly tell: Tell<NodeHost>,
    readonly kept: KeptFiles | undefined,
  ) {}

  showProgress(): void {
    const { size } = this.clips;
    const share = [...this.clips].find((each) => each.share !== undefined)?.share;
    const state = share === undefined ? TEXTS.waiting() : `${Math.floor(share * 100)} %`;
    if (size === 0) this.tell(({ status }) => status.showActivity(TEXTS.saved()));
    else
      this.tell(({ status }) => status.showActivity(joined([state, size > 1 ? `(${size})` : undefined], ' '), 'blue'));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const unfinished = [...this.clips];
    await this.jobs.cancel(TEXTS.stopped());
    // The catch nodes may be stopping too.
    const lost = unfinished.filter(({ isSaved }) => !isSaved).map(({ label }) => label);
    if (lost.length > 0) this.node.warn(inWords(TEXTS.clipsLost({ clips: someOf(lost) })));
    await this.kept?.close();
  }
}
