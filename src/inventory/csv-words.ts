// What people write in the header and cells of an inventory, in English and German.
import { GeviError } from '../common/errors';
import { didYouMean } from '../common/nearest';
import { describe } from '../common/wording';

export type Kind = 'camera' | 'monitor' | 'contact' | 'preset';
export type Column = 'type' | 'number' | 'name' | 'location' | 'ptz' | 'channel' | 'camera' | 'monitor' | 'id';

function wordTable<T extends string>(words: Record<T, string>): Map<string, T> {
  return new Map(
    (Object.entries(words) as [T, string][]).flatMap(([meaning, list]) =>
      list.split(' ').map((word) => [word, meaning]),
    ),
  );
}

const COLUMNS = wordTable<Column>({
  type: 'type typ art kind',
  number: 'number nummer globalnumber globalenummer globalid globalenr',
  id: 'id nr no num #',
  name: 'name bezeichnung cameraname kameraname',
  location: 'location ort standort',
  ptz: 'ptz',
  channel: 'channel kanal',
  camera: 'camera kamera cameranumber kameranummer kameranr',
  monitor: 'monitor monitornumber monitornummer monitornr',
});

const KINDS = wordTable<Kind>({
  camera: 'camera cameras cam kamera kameras videoinput videoeingang',
  monitor: 'monitor monitors monitore viewer bildschirm videooutput videoausgang',
  contact: 'contact contacts kontakt kontakte',
  preset: 'preset presets festposition position voreinstellung',
});

const ANSWERS = wordTable({ yes: 'yes y true 1 10 x ja j wahr ptz', no: 'no n false 0 00 nein falsch fixed fix fest' });

/** Letters and digits alone, in lower case. */
function wordOf(cell: string): string {
  return cell
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#]/gu, '');
}

export function columnOf(cell: string): Column | undefined {
  return COLUMNS.get(wordOf(cell.replace(/\([^()]*\)$/, '')));
}

function unreadable(problem: string): GeviError {
  return new GeviError('BAD_FILE', problem);
}

export function readKind(cell: string): Kind {
  const kind = KINDS.get(wordOf(cell));
  if (kind) return kind;
  const problem = cell === '' ? 'the type is empty.' : `${describe(cell)} is no type.${didYouMean(cell, KINDS.keys())}`;
  throw unreadable(`${problem} Write camera, monitor, contact or preset.`);
}

export function readYesNo(cell: string): boolean | undefined {
  if (/^[-–]?$/.test(cell)) return undefined;
  const answer = /^[01]0$/.test(cell) ? undefined : ANSWERS.get(wordOf(cell));
  if (!answer) throw unreadable(`ptz is ${describe(cell)}. Write yes or no.`);
  return answer === 'yes';
}

/** A whole number as spreadsheets save it: `101028.0`, `101 028`, `="0042"`. */
export function readNumber(cell: string, column: string): number {
  const bare = cell.normalize('NFKC').replace(/^(?:="(.*)"|'(.*))$/, '$1$2');
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(bare)) {
    throw unreadable(
      `the ${column} ${describe(cell)} may have decimals or a thousands separator. Format the column without either.`,
    );
  }
  const digits = /^\+?(\d+|\d{1,3}(?:[ '’]\d{3})+)(?:[.,]0*)?$/.exec(bare)?.[1];
  const number = Number(digits?.replace(/\D/g, ''));
  if (number < 2 ** 31) return number;
  throw unreadable(
    cell === ''
      ? `the ${column} is empty.`
      : `the ${column} ${describe(cell)} is not a whole number from 0 to 2147483647.`,
  );
}
