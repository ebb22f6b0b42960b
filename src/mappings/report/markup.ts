import { escapeMarkup } from '../../common/markup';
import { withoutControls } from '../../common/wording';

export class Markup {
  constructor(readonly source: string) {}
}

type Part = string | number | Markup | readonly Part[];

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  return typeof part === 'object' ? part.map(sourceOf).join('') : escapeMarkup(withoutControls(String(part)));
}

/** A template in which every value is text, unless it is itself markup. */
export function markup(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(literals.map((literal, at) => literal + sourceOf(parts[at] ?? '')).join(''));
}
