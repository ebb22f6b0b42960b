import type { Node, NodeStatus } from 'node-red';
import type { GeviError } from '../../src/common/errors';
import { excerpt } from '../../src/common/wording';
import type { LinkState } from '../../src/links/link';

const THROTTLE_MS = 250;
const LONGEST_TEXT = 19;

export const LINK_STATUS: Record<LinkState, NodeStatus> = {
  closed: { fill: 'grey', shape: 'ring', text: 'closed' },
  connecting: { fill: 'yellow', shape: 'ring', text: 'connecting' },
  connected: { fill: 'green', shape: 'dot', text: 'connected' },
  disconnected: { fill: 'red', shape: 'ring', text: 'disconnected' },
};

export function errorStatus({ code }: GeviError): NodeStatus {
  return { fill: 'red', shape: 'dot', text: code.toLowerCase().replaceAll('_', ' ') };
}

/** A node's status line. A link that is down shows at once and stays; activity is throttled, and not repeated. */
export class StatusLine {
  private link: LinkState | undefined;
  private pending: NodeStatus | undefined;
  private shown: NodeStatus | undefined;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private readonly node: Node) {}

  showLink(state: LinkState): void {
    this.link = state;
    this.pending = this.shown = undefined;
    this.node.status({ ...LINK_STATUS[state] });
  }

  showActivity(text: string, fill: NodeStatus['fill'] = 'green'): void {
    this.show({ fill, shape: 'dot', text });
  }

  show(status: NodeStatus): void {
    if ((this.link ?? 'connected') === 'connected') this.showAlways(status);
  }

  /** For what does not depend on the link. */
  showAlways(status: NodeStatus): void {
    if (this.closed) return;
    const { shown } = this;
    const isShown = shown?.text === status.text && shown?.fill === status.fill && shown?.shape === status.shape;
    this.pending = isShown ? undefined : status;
    if (!isShown && !this.timer) this.flush();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
  }

  private flush(): void {
    const status = this.pending;
    this.pending = undefined;
    this.timer = status && setTimeout(() => this.flush(), THROTTLE_MS);
    if (!status) return;
    this.shown = status;
    this.node.status({ ...status, text: excerpt(status.text ?? '', LONGEST_TEXT) });
  }
}
