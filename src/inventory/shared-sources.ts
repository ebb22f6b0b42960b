// Two cameras with one source of video would show the same picture under two names.
import type { Camera } from '../actions/devices';
import type { Message } from '../common/messages';
import { someOf } from '../common/wording';
import { nameKey } from './directory';
import { groupBy, type Item } from './items';
import { TEXTS } from './texts';
import { isEmptyCell } from './words';

/** Each recorder counts its media channels by itself. */
export const channelKey = ({ channel, recorder }: Partial<Pick<Camera, 'channel' | 'recorder'>>): string =>
  typeof channel === 'number' ? `${channel} ${nameKey(recorder ?? '')}` : '';

/** An address with a placeholder is another for each camera. */
const addressKey = ({ snapshot = '' }: Item): string =>
  isEmptyCell(snapshot) || snapshot.includes('{') ? '' : snapshot;

export function sharedSources(items: Item[]): Message[] {
  const rowsSharing = (keyOf: (item: Item) => string): Item[][] =>
    [...groupBy(items, keyOf)].flatMap(([key, group]) => (key !== '' && group.length > 1 ? [group] : []));
  const rowsOf = (group: Item[]): { rows: ReturnType<typeof someOf> } => ({
    rows: someOf(group.map(({ line }) => line)),
  });
  return [
    ...rowsSharing(({ device }) => channelKey(device)).map((group) => TEXTS.sharedChannel(rowsOf(group))),
    ...rowsSharing(addressKey).map((group) => TEXTS.sharedSnapshot(rowsOf(group))),
  ];
}
