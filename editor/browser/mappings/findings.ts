import { note } from '../dom';
import { t } from '../red';
import { folded } from './change-views';
import type { Answer } from './history-api';

const IDS_SHOWN = 5;
const FINDINGS_UNFOLDED = 5;

export function findingList({ findings, warnings }: Answer<'view'>): JQuery {
  const notes = [
    ...warnings.map((message) => ({ level: 'warning', text: message })),
    ...findings.map(({ level, ids, message }) => ({
      level,
      text: `${ids.slice(0, IDS_SHOWN).join(', ')}${ids.length > IDS_SHOWN ? ', …' : ''}: ${message}`,
    })),
  ];
  if (notes.length === 0) return note('ok', t('noFindings'));
  const errors = notes.filter(({ level }) => level === 'error').length;
  return folded(
    t('findings', { errors, warnings: notes.length - errors }),
    notes,
    ({ level, text }) => note(level === 'error' ? 'problem' : 'warning', text),
    FINDINGS_UNFOLDED,
  );
}
