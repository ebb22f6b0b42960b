import type { Worded } from '../../../src/common/messages';
import type { RevisionView } from '../../api/history-types';
import { editorLanguage, t } from '../red';

export const timeText = (time: number): string =>
  new Date(time).toLocaleString(editorLanguage(), { dateStyle: 'medium', timeStyle: 'short' });

/** Leaves out what there is none of. */
export const countsText = (counts: RevisionView['counts']): string =>
  (['added', 'changed', 'removed', 'other'] as const)
    .flatMap((kind) => (counts[kind] > 0 ? t(`countOf.${kind}`, { number: counts[kind] }) : []))
    .join(', ');

export const toolText = ({ tool, name, restored }: Worded<RevisionView>): string =>
  t(`madeBy.${tool}`, { name, revision: restored });

export const authorText = ({ time, user }: Worded<RevisionView>): string =>
  [timeText(time), ...(user ? [user] : [])].join(' · ');

export const revisionTitle = (revision: Worded<RevisionView>): string =>
  `${revision.number}: ${toolText(revision)} · ${authorText(revision)}`;
