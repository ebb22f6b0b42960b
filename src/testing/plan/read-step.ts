import { GeviError } from '../../common/errors';
import { inWords, LANGUAGES, type Language } from '../../common/messages';
import { didYouMean } from '../../common/nearest';
import { wordOf } from '../../common/table';
import { quoted } from '../../common/wording';
import { readClockTime } from '../../inventory/typed-date';
import { STEP_TEXTS } from '../protocol/texts';
import { readDuration } from './duration';
import { TEXTS } from './texts';
import type { Step } from './types';

type Kind = Step['kind'];
type Need = 'required' | 'optional' | 'empty';

const CELLS: Record<Kind, { where: Need; what: Need }> = {
  at: { where: 'empty', what: 'required' },
  hear: { where: 'optional', what: 'required' },
  'hear unlisted': { where: 'optional', what: 'required' },
  inject: { where: 'required', what: 'optional' },
  wait: { where: 'empty', what: 'required' },
  'link down': { where: 'optional', what: 'empty' },
  'link up': { where: 'optional', what: 'empty' },
  restart: { where: 'empty', what: 'optional' },
  expect: { where: 'optional', what: 'optional' },
  'expect exactly': { where: 'optional', what: 'required' },
  'expect no': { where: 'optional', what: 'optional' },
  'expect in order': { where: 'empty', what: 'empty' },
  'expect nothing else': { where: 'optional', what: 'empty' },
  'expect error': { where: 'optional', what: 'optional' },
  shows: { where: 'required', what: 'optional' },
};
const KINDS = Object.keys(CELLS) as Kind[];
const printed = (kind: Kind, language: Language): string => inWords(STEP_TEXTS[kind](), { language });
/** A protocol prints `hear unlisted` as it does `hear`. */
const PRINTED = KINDS.filter((kind) => kind !== 'hear unlisted');
const GERMAN = PRINTED.map((kind) => printed(kind, 'de'));
const KIND_OF_WORD = new Map<string, Kind>([
  ...KINDS.map((kind) => [wordOf(kind), kind] as const),
  ...PRINTED.flatMap((kind) => LANGUAGES.map((language) => [wordOf(printed(kind, language)), kind] as const)),
  ['erwarte', 'expect'],
  ['warte', 'wait'],
]);

/** A spreadsheet rewrites a typed `true` in capitals, and in its own language. */
const FLAGS = new Map(Object.entries({ TRUE: 'true', WAHR: 'true', FALSE: 'false', FALSCH: 'false' }));

export const kindOf = (cell: string): Kind | undefined => KIND_OF_WORD.get(wordOf(cell));

function readKind(step: string): Kind {
  const kind = kindOf(step);
  if (kind) return kind;
  const advice =
    didYouMean(step, [...KINDS, ...GERMAN]) ?? TEXTS.stepsAre({ steps: KINDS.join(', '), german: GERMAN.join(', ') });
  throw new GeviError('BAD_FILE', step === '' ? TEXTS.noStep() : TEXTS.unknownStep({ step: quoted(step) }).and(advice));
}

function checkCell(step: Kind, column: 'where' | 'what', cell: string): void {
  const need = CELLS[step][column];
  if (need === 'required' && cell === '') throw new GeviError('BAD_FILE', TEXTS.needsCell({ step, column }));
  if (need === 'empty' && cell !== '')
    throw new GeviError('BAD_FILE', TEXTS.takesNoCell({ step, column, cell: quoted(cell) }));
}

/** Broken JSON would pass as text, which no flow reacts to and no `expect no` finds. */
function readPayload(cell: string): string {
  try {
    if (/^(?:\{|\[\s*["“„{[\d])/.test(cell)) JSON.parse(cell);
  } catch {
    throw new GeviError('BAD_FILE', TEXTS.brokenJson({ cell: quoted(cell) }));
  }
  return FLAGS.get(cell) ?? cell;
}

/** A spreadsheet may save the number 7 as `7.0`. */
const withoutFraction = (cell: string): string => cell.replace(/^(\d+)[.,]00?$/, '$1');

export function readStep(row: number, step: string, where: string, what: string): Step {
  const kind = readKind(step);
  checkCell(kind, 'where', where);
  checkCell(kind, 'what', what);
  const cells = { row, where, what };
  switch (kind) {
    case 'at': {
      const moment = readClockTime(what);
      if (!moment) throw new GeviError('BAD_FILE', TEXTS.noLocalTime({ cell: quoted(what) }));
      return { ...cells, kind, ...moment };
    }
    case 'wait':
    case 'restart':
      return { ...cells, kind, ms: what === '' ? 0 : readDuration(what) };
    case 'shows':
      return { row, kind, where: withoutFraction(where), what: withoutFraction(what) };
    case 'inject':
    case 'expect':
    case 'expect exactly':
    case 'expect no':
      return { ...cells, kind, what: readPayload(what) };
    default:
      return { ...cells, kind };
  }
}
