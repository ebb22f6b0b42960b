import { z } from 'zod';
import { refuse } from '../../common/issues';
import { TEXTS } from './texts';

/** The documented return value of an accepted command; 3 is that of a refused one. */
export const ACCEPTED = 4;
export const REFUSED = 3;

export interface Reply {
  code: number;
  echo: string | undefined;
}

const DEFAULT_PATTERNS = [
  /^(?<code>[34])(?:\s*;\s*(?<echo>.*))?$/s,
  // Another code or separator is a reply only in front of action text: "4 clients online" is a greeting.
  /^(?<code>\d{1,3})[;,:|\s]+(?<echo>@?\s?[A-Za-z_][\w:.]*\s?\(.*)$/s,
];

export const replyPatternSchema = z.string().transform((source, context) => {
  try {
    const pattern = new RegExp(source);
    // The empty alternative always matches, and so shows how many groups there are.
    if ((new RegExp(`${source}|`).exec('')?.length ?? 0) > 1) return pattern;
  } catch {
    // Reported below, like a pattern without a group.
  }
  return refuse(context, TEXTS.expectedPattern());
});

/** A site's pattern names its groups `code` and `echo`, or has them in that order. */
export function readReply(line: string, sitePattern: RegExp | undefined): Reply | undefined {
  for (const pattern of sitePattern ? [sitePattern] : DEFAULT_PATTERNS) {
    const match = pattern.exec(line);
    if (!match) continue;
    const [code, echo]: (string | undefined)[] =
      match.groups?.code === undefined ? match.slice(1) : [match.groups.code, match.groups.echo];
    if (code !== undefined && /^\s*-?\d+\s*$/.test(code)) return { code: Number(code), echo: echo?.trim() };
  }
  return undefined;
}
