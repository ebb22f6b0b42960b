import { keepingFocus } from '../focus';

const SETTLING_MS = 800;

/** The second half of a double click must not hit the button that has moved under the pointer. */
function ignoreClicksBriefly(item: HTMLElement): void {
  const buttons = $(item).find('.gevi-alarm-buttons').addClass('gevi-settling');
  if (buttons.length === 0) return;
  clearTimeout(buttons.data('timer') as number | undefined);
  buttons.data(
    'timer',
    setTimeout(() => buttons.removeClass('gevi-settling'), SETTLING_MS),
  );
}

export interface Item {
  /** What it stands for, such as one run of an alarm. */
  id: string;
  /** It is drawn anew when this changes. */
  state: string;
  draw(): JQuery;
}

/** Of `item`'s buttons the one that does what `pressed` did. Never another, where a second Enter would do something else. */
function successorOf(pressed: Element, item: HTMLElement): HTMLElement {
  const label = pressed.getAttribute('aria-label');
  return (
    [...item.querySelectorAll('button')].find((each) => label && each.getAttribute('aria-label') === label) ?? item
  );
}

/** An item keeps the focus while it changes or moves. One that has not changed also keeps a click that has begun. */
export class KeptList {
  private drawn = new Map<string, { id: string; node: HTMLElement }>();

  constructor(readonly view: JQuery) {}

  show(wanted: Item[]): void {
    const focused = document.activeElement;
    const holder = [...this.drawn.values()].find(({ node }) => node.contains(focused));
    keepingFocus(this.view, () => {
      this.place(wanted);
      if (!focused || focused.isConnected) return;
      const redrawn = [...this.drawn.values()].find(({ id }) => id === holder?.id);
      if (redrawn) successorOf(focused, redrawn.node).focus();
    });
  }

  private place(wanted: Item[]): void {
    const before = this.drawn;
    this.drawn = new Map(
      wanted.map((item) => {
        const key = JSON.stringify([item.id, item.state]);
        return [key, before.get(key) ?? { id: item.id, node: item.draw().attr('tabindex', -1).get(0) as HTMLElement }];
      }),
    );
    for (const [key, { node }] of before) if (!this.drawn.has(key)) $(node).remove();
    const [list, earlier] = [this.view[0], [...before.values()]];
    [...this.drawn.values()].forEach(({ node }, at) => {
      if (list?.children[at] !== node) list?.insertBefore(node, list.children[at] ?? null);
      if (earlier[at]?.node !== node) ignoreClicksBriefly(node);
    });
  }
}
