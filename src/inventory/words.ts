// What people write in the header and cells of an inventory, in English and German.
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { headingOf, wordOf, wordTable } from '../common/table';
import { quoted } from '../common/wording';
import { TEXTS } from './texts';

export type Kind = 'camera' | 'monitor' | 'contact' | 'preset';
export type Column =
  | 'type'
  | 'number'
  | 'name'
  | 'location'
  | 'ptz'
  | 'channel'
  | 'camera'
  | 'monitor'
  | 'preset'
  | 'snapshot'
  | 'id'
  | 'recorder'
  | 'instruction'
  | 'invert';

const COLUMNS = wordTable<Column>({
  type: 'type typ art kind',
  number: 'number nummer',
  id: 'id nr no num #',
  name: 'name bezeichnung cameraname kameraname',
  location: 'location ort standort',
  ptz: 'ptz istelecontrol',
  channel: 'channel kanal mediachannel mediachannelid medienkanal',
  camera: 'camera kamera cameranumber kameranummer kameranr',
  monitor: 'monitor monitornumber monitornummer monitornr',
  preset: 'preset festposition voreinstellung',
  snapshot: 'snapshot snapshoturl snapshotaddress schnappschuss standbild bildadresse',
  recorder: 'recorder rekorder',
  instruction: 'instruction instructions anweisung anweisungen handlungsanweisung',
  invert: 'invert inverted invertiert invertieren',
});

const KINDS = wordTable<Kind>({
  camera: 'camera cameras cam kamera kameras videoinput videoeingang',
  monitor: 'monitor monitors monitore viewer bildschirm videooutput videoausgang',
  contact: 'contact contacts kontakt kontakte',
  preset: 'preset presets festposition position voreinstellung',
});

/** `10` and `00` are what `wordOf` makes of a spreadsheet's `1.0` and `0,0`. Typed as such, they are no answer. */
const ANSWERS = wordTable({ yes: 'yes y true 1 10 x ja j wahr ptz', no: 'no n false 0 00 nein falsch fixed fix fest' });

export function columnOf(cell: string): Column | undefined {
  const word = headingOf(cell);
  return /^globale?(?:channel|kanal|[ck]amera)?(?:number|nummer|num|no|nr|id|#)$/.test(word)
    ? 'number'
    : COLUMNS.get(word);
}

const DOORS = /^(?:(?:doors?|t(?:ü|ue)r(?:en?)?)(?:name|bezeichnung)?|contactname|kontaktname)$/;

/**
 * The column that has the names in a list of doors, such as `Nr.;Tür;Kamera`, or -1. Behind a column of cameras it may
 * as well say what each camera looks at.
 */
export function doorColumnOf(headings: string[]): number {
  const columns = headings.map(columnOf);
  if (columns.includes('name') || !(columns.includes('number') || columns.includes('id'))) return -1;
  const at = headings.findIndex((heading) => DOORS.test(headingOf(heading)));
  const isDevice = (heading: string): boolean => (kindOf(heading) ?? kindOf(columnOf(heading) ?? '')) !== undefined;
  return headings.slice(0, at).some(isDevice) ? -1 : at;
}

/** What each heading stands for. */
export function columnsOf(headings: string[]): (Column | undefined)[] {
  const doors = doorColumnOf(headings);
  return headings.map((heading, at) => (at === doors ? 'name' : columnOf(heading)));
}

function unreadable(problem: Message): GeviError {
  return new GeviError('BAD_FILE', problem);
}

export const kindOf = (cell: string): Kind | undefined => KINDS.get(wordOf(cell));

export function readKind(cell: string): Kind {
  const kind = kindOf(cell);
  if (kind) return kind;
  const mayBeContact = /^(?:digital(?:er)?|alarm)?(?:input|output|eingang|ausgang)$/.test(wordOf(cell));
  const hint = mayBeContact ? TEXTS.inputIsContact() : didYouMean(cell, KINDS.keys());
  const problem = cell === '' ? TEXTS.emptyType() : TEXTS.unknownType({ cell: quoted(cell) }).and(hint);
  throw unreadable(problem.and(TEXTS.typesAre()));
}

/** People fill empty cells with a dash. */
export const isEmptyCell = (cell: string): boolean => /^[-–]?$/.test(cell);

export const saysNo = (cell: string): boolean => ANSWERS.get(wordOf(cell)) === 'no';

export function readYesNo(cell: string, column: 'ptz' | 'invert'): boolean | undefined {
  if (isEmptyCell(cell)) return undefined;
  const answer = /^[01]0$/.test(cell) ? undefined : ANSWERS.get(wordOf(cell));
  if (!answer) throw unreadable(TEXTS.notYesOrNo({ column, cell: quoted(cell) }));
  return answer === 'yes';
}
