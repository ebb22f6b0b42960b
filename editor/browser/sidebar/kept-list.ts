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

export type Item = [key: string, draw: () => JQuery];

/** An item whose key has not changed stays in the page, so that it keeps the focus and a click that has begun. */
export class KeptList {
  private drawn = new Map<string, HTMLElement>();

  constructor(readonly view: JQuery) {
    view.attr('tabindex', -1);
  }

  show(wanted: Item[]): void {
    const next = new Map(wanted.map(([key, draw]) => [key, this.drawn.get(key) ?? (draw().get(0) as HTMLElement)]));
    const [before, hadFocus] = [[...this.drawn.values()], this.view.find(':focus').length > 0];
    for (const [key, item] of this.drawn) if (!next.has(key)) $(item).remove();
    this.drawn = next;
    const list = this.view[0];
    [...next.values()].forEach((item, at) => {
      if (list?.children[at] !== item) list?.insertBefore(item, list.children[at] ?? null);
      if (before[at] !== item) ignoreClicksBriefly(item);
    });
    // Not to the next item, where a second Enter would end another alarm.
    if (hadFocus && this.view.find(':focus').length === 0) this.view.trigger('focus');
  }
}
