// Two devices with one name cannot be told apart, and two cameras with one source of video show the same picture.
import type { Camera } from '../actions/devices';
import type { Message } from '../common/messages';
import { describe, someOf } from '../common/wording';
import { nameKey } from './directory';
import { groupBy, scopeOf, type Item } from './items';
import { TEXTS } from './texts';
import { isEmptyCell } from './words';

/** Each recorder counts its media channels by itself. */
export const channelKey = ({ channel, recorder }: Partial<Pick<Camera, 'channel' | 'recorder'>>): string =>
  typeof channel === 'number' ? `${channel} ${nameKey(recorder ?? '')}` : '';

/** An address with a placeholder is another for each camera. */
const addressKey = ({ snapshot = '' }: Item): string =>
  isEmptyCell(snapshot) || snapshot.includes('{') ? '' : snapshot;

const scopedName = (item: Item): string => item.device.name && `${scopeOf(item)} ${nameKey(item.device.name)}`;

export const byRows = (group: Item[]): Message => TEXTS.theRows({ rows: someOf(group.map(({ line }) => line)) });

/** `subjectOf` says how a warning speaks of the devices that clash. */
export function clashes(items: Item[], subjectOf = byRows): Message[] {
  const sharing = (keyOf: (item: Item) => string): Item[][] =>
    [...groupBy(items, keyOf)].flatMap(([key, group]) => (key !== '' && group.length > 1 ? [group] : []));
  return [
    ...sharing(({ device }) => channelKey(device)).map((group) => TEXTS.sharedChannel({ rows: subjectOf(group) })),
    ...sharing(addressKey).map((group) => TEXTS.sharedSnapshot({ rows: subjectOf(group) })),
    ...sharing(scopedName).map((group) =>
      TEXTS.sharedName({ rows: subjectOf(group), name: describe(group[0]?.device.name) }),
    ),
  ];
}
