/**
 * Notes where the focus is, and returns what puts it back there. If that element has left the page meanwhile, the nearest
 * part around it that is still there takes it, so that Tab goes on from there and Enter presses nothing.
 */
export function noteFocus(): () => void {
  const focused = document.activeElement;
  const places = focused instanceof HTMLElement ? [focused, ...$(focused).parents().get()] : [];
  return () => {
    const place = places.find((each) => each.isConnected && $(each).is(':visible'));
    if (!place || place === document.body || place === document.activeElement) return;
    if (place.tabIndex < 0) place.tabIndex = -1;
    place.focus({ preventScroll: place !== focused });
  };
}

const holdsFocus = (part: JQuery): boolean => part[0]?.contains(document.activeElement) ?? false;

/** For a redraw of `part`, which may hold the focus. */
export function keepingFocus(part: JQuery, redraw: () => void): void {
  const restore = holdsFocus(part) ? noteFocus() : undefined;
  redraw();
  if (!holdsFocus(part)) restore?.();
}
