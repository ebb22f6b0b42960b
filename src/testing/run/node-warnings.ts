// What nodes warn of during the tests. It fails none, so the run lists it.
import { getOrCreate } from '../../common/collections';
import { verbatim, type Message } from '../../common/messages';
import { ITEMS_SHOWN, quoted } from '../../common/wording';
import type { NodeRef } from '../result';
import { TEXTS } from './texts';

export class NodeWarnings {
  private readonly seen = new Map<NodeRef, Set<string>>();
  private readonly fresh: Message[] = [];

  add(node: NodeRef, text: string, test: string): void {
    const texts = getOrCreate(this.seen, node, () => new Set());
    if (texts.has(text) || texts.size > ITEMS_SHOWN) return;
    const name = quoted(node.name);
    this.fresh.push(
      texts.add(text).size > ITEMS_SHOWN
        ? TEXTS.moreWarnings({ name })
        : TEXTS.nodeWarned({ name, test: quoted(test), warning: verbatim(text) }),
    );
  }

  /** Those since the last call. */
  take(): Message[] {
    return this.fresh.splice(0);
  }
}
