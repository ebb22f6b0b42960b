// Turns a stretch of the live log into a test: what the server reported is replayed, and what the flows sent is expected.
import { GeviError } from '../../common/errors';
import { defineTexts, type Message } from '../../common/messages';
import { clockTime } from '../../common/moments';
import { MASK } from '../../common/secrets';
import { someOf } from '../../common/wording';
import type { PlanRow } from '../plan/write-plan';

/** A pause of this length ends a group of expectations. Closer actions may swap places between the site and a test. */
const PAUSE_MS = 1000;
/** A group is judged one to two of these after its last action. */
const SLACK_MS = 250;

const TEXTS = defineTexts('testFromLog', {
  nothingChosen: { en: 'No line is chosen.', de: 'Keine Zeile ist gewählt.' },
  nothingExpected: {
    en: 'The test would check nothing. Expect a line, or that nothing else is sent.',
    de: 'Der Test würde nichts prüfen. Erwarten Sie eine Zeile, oder dass sonst nichts gesendet wird.',
  },
  cut: {
    en: 'The log has only a part of {actions}. Leave that out.',
    de: 'Das Log enthält {actions} nur zum Teil. Lassen Sie das aus.',
  },
  gap: {
    en: 'The log has missed actions in this stretch, so the test lacks them.',
    de: 'Dem Log fehlen in diesem Abschnitt Aktionen, also fehlen sie auch dem Test.',
  },
  noCause: {
    en: 'The stretch begins with a command of the flows. If it plays an event, replay it. If a node caused it, add an "inject" row to the plan.',
    de: 'Der Abschnitt beginnt mit einem Befehl der Flows. Stellt er ein Ereignis nach, spielen Sie ihn ab. Hat ihn ein Node ausgelöst, ergänzen Sie im Plan eine Zeile "inject".',
  },
  masked: {
    en: 'The log hides secrets, so the test replays {actions} without them.',
    de: 'Das Log verbirgt Geheimnisse, also spielt der Test {actions} ohne sie ab.',
  },
  commandLeftOut: {
    en: 'A command that is left out fails "expect nothing else" if the flows send it again.',
    de: 'Ein ausgelassener Befehl lässt "expect nothing else" fehlschlagen, wenn die Flows ihn wieder senden.',
  },
});

interface LoggedAction {
  seq: number;
  time: number;
  text: string;
  /** It repeats a command of the flows. */
  own: boolean;
  /** The catalog has the action, and the inventory its devices. */
  isListed: boolean;
  use: 'hear' | 'expect' | 'skip';
}

export interface Stretch {
  server: string;
  /** The oldest first. */
  lines: LoggedAction[];
  expectsNothingElse: boolean;
}

const namesOf = (lines: LoggedAction[]): Message =>
  someOf([...new Set(lines.map(({ text }) => text.replace(/\(.*/s, '')))]);

function durationText(ms: number): string {
  const parts = { h: ms / 3_600_000, min: (ms / 60_000) % 60, s: (ms / 1000) % 60, ms: ms % 1000 };
  return Object.entries(parts)
    .flatMap(([unit, amount]) => (amount >= 1 ? `${Math.floor(amount)} ${unit}` : []))
    .join(' ');
}

/** A hidden value matches any. */
const patternOf = (text: string): string => text.replace(`(${MASK})`, '()').replaceAll(`"${MASK}"`, '*');

function groupsOf(used: LoggedAction[]): LoggedAction[][] {
  const groups: LoggedAction[][] = [];
  for (const [at, line] of used.entries()) {
    if (line.time - (used[at - 1]?.time ?? -Infinity) >= PAUSE_MS) groups.push([]);
    groups.at(-1)?.push(line);
  }
  return groups;
}

function rowsOf(used: LoggedAction[], begins: number, stretch: Stretch): PlanRow[] {
  const { server: where, expectsNothingElse } = stretch;
  const rows: PlanRow[] = [{ step: 'at', what: clockTime(new Date(begins), undefined).slice(0, 19).replace('T', ' ') }];
  let now = begins;
  const waitUntil = (time: number): void => {
    if (time <= now) return;
    rows.push({ step: 'wait', what: durationText(time - now) });
    now = time;
  };
  const nothingElse: PlanRow[] = expectsNothingElse ? [{ step: 'expect nothing else', where }] : [];
  const leftOut = new Set(stretch.lines.flatMap(({ use, text }) => (use === 'skip' ? patternOf(text) : [])));
  for (const group of groupsOf(used)) {
    const [first = now, last = now] = [group[0]?.time, group.at(-1)?.time];
    const patterns = group.flatMap(({ use, text }) => (use === 'expect' ? patternOf(text) : []));
    // Without this, a command that comes much too early would meet its row.
    const notYet = expectsNothingElse
      ? nothingElse
      : [...new Set(patterns)].flatMap((what): PlanRow[] =>
          leftOut.has(what) ? [] : [{ step: 'expect no', where, what }],
        );
    if (patterns.length > 0 && notYet.length > 0 && first - 2 * SLACK_MS > now) {
      waitUntil(first - 2 * SLACK_MS);
      rows.push(...notYet);
    }
    for (const { time, text, isListed } of group.filter(({ use }) => use === 'hear')) {
      waitUntil(time);
      rows.push({ step: isListed ? 'hear' : 'hear unlisted', where, what: text });
    }
    const checks = [...patterns.map((what): PlanRow => ({ step: 'expect', where, what })), ...nothingElse];
    if (checks.length > 0) waitUntil(now + (Math.ceil(Math.max(0, last - now) / SLACK_MS) + 1) * SLACK_MS);
    rows.push(...checks);
  }
  // No row would check what follows from the rest.
  return rows.slice(0, rows.findLastIndex(({ step }) => step.startsWith('expect')) + 1);
}

export function testFromLog(stretch: Stretch): { rows: PlanRow[]; warnings: Message[] } {
  const { lines, expectsNothingElse } = stretch;
  const used = lines.filter(({ use }) => use !== 'skip');
  const [first] = used;
  if (!first) throw new GeviError('BAD_INPUT', TEXTS.nothingChosen());
  if (!expectsNothingElse && used.every(({ use }) => use === 'hear'))
    throw new GeviError('BAD_INPUT', TEXTS.nothingExpected());
  const cut = used.filter(({ text, use }) => text.endsWith('…') || (use === 'hear' && text.endsWith(`(${MASK})`)));
  if (cut.length > 0) throw new GeviError('BAD_INPUT', TEXTS.cut({ actions: namesOf(cut) }));

  const masked = used.filter(({ text, use }) => use === 'hear' && text.includes(MASK));
  const warnings = [
    lines.some(({ seq }, at) => seq !== (lines[at - 1]?.seq ?? seq - 1) + 1) && TEXTS.gap(),
    first.use === 'expect' && TEXTS.noCause(),
    masked.length > 0 && TEXTS.masked({ actions: namesOf(masked) }),
    expectsNothingElse && lines.some(({ own, use }) => own && use === 'skip') && TEXTS.commandLeftOut(),
  ];
  return { rows: rowsOf(used, first.time, stretch), warnings: warnings.filter((warning) => warning !== false) };
}
