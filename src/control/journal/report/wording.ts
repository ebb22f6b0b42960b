import { inWords, type Language, type Message } from '../../../common/messages';
import type { Period } from './period';
import type { Unit, Value } from './tables';

const LOCALES: Record<Language, string> = { en: 'en-GB', de: 'de-DE' };
const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

/** Its two largest units, such as `4 min 12 s`. */
export function durationText(ms: number): string {
  const seconds = Math.round(ms / 1000);
  const at = UNITS.findIndex(([, size]) => seconds >= size);
  const [large, small] = [UNITS[at], UNITS[at + 1]];
  if (!large) return ms > 0 ? '< 1 s' : '0 s';
  const rest = small ? Math.floor((seconds % large[1]) / small[1]) : 0;
  return `${Math.floor(seconds / large[1])} ${large[0]}${small && rest > 0 ? ` ${rest} ${small[0]}` : ''}`;
}

/** Words, dates and numbers as the reader of a report writes them. */
export class Wording {
  private readonly counts: Intl.NumberFormat;
  private readonly shares: Intl.NumberFormat;

  constructor(
    readonly language: Language,
    readonly period: Period,
  ) {
    this.counts = new Intl.NumberFormat(LOCALES[language]);
    this.shares = new Intl.NumberFormat(LOCALES[language], { minimumFractionDigits: 2 });
  }

  say(message: Message): string {
    return inWords(message, this);
  }

  /** Of `2026-03-29`, with whatever follows it. */
  date(text: string): string {
    return this.language === 'de'
      ? `${text.slice(8, 10)}.${text.slice(5, 7)}.${text.slice(0, 4)}${text.slice(10)}`
      : text;
  }

  time(time: number): string {
    return this.date(this.period.clock(time));
  }

  /** A period of whole days goes by its first and its last. */
  ends(): { start: string; end: string } {
    const { start, end } = this.period;
    const isWholeDays = [start, end].every((time) => this.period.clock(time).endsWith('00:00:00'));
    if (!isWholeDays) return { start: this.time(start), end: this.time(end) };
    return { start: this.time(start).slice(0, 10), end: this.time(end - 1).slice(0, 10) };
  }

  month(month: string): string {
    const options = { month: 'long', year: 'numeric', timeZone: 'UTC' } as const;
    return new Date(`${month}-01T00:00:00Z`).toLocaleDateString(LOCALES[this.language], options);
  }

  value(value: Value, unit: Unit): string {
    if (typeof value !== 'number' || unit === 'text') return String(value ?? '');
    if (unit === 'time') return this.time(value);
    if (unit === 'duration') return durationText(value);
    return unit === 'share' ? `${this.shares.format(value)} %` : this.counts.format(value);
  }
}

/** What stands above the tables. */
export interface Heading {
  title: string;
  edition: string;
  /** Why the report may be incomplete. */
  notes: string[];
}
