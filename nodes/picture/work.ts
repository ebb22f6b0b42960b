import type { Node } from 'node-red';
import type { Lasting, Tell } from '../../host/seat';
import { Jobs } from '../../src/common/jobs';
import { inWords, joined, type Message } from '../../src/common/messages';
import { someOf } from '../../src/common/wording';
import type { NodeHost } from '../common/node-host';
import { TEXTS } from './texts';

/** A share is missing while its clip waits. */
export interface ClipProgress {
  label: Message;
  share?: number;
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
  ) {}

  showProgress(): void {
    const { size } = this.clips;
    const share = [...this.clips].find((each) => each.share !== undefined)?.share;
    const state = share === undefined ? TEXTS.waiting() : `${Math.floor(share * 100)} %`;
    if (size === 0) this.tell(({ status }) => status.showActivity(TEXTS.saved()));
    else
      this.tell(({ status }) => status.showActivity(joined([state, size > 1 ? `(${size})` : undefined], ' '), 'blue'));
  }

  close(): Promise<void> {
    this.isClosed = true;
    // The catch nodes may be stopping too.
    const lost = [...this.clips].map(({ label }) => label);
    if (lost.length > 0) this.node.warn(inWords(TEXTS.clipsLost({ clips: someOf(lost) })));
    return this.jobs.cancel(TEXTS.stopped());
  }
}
