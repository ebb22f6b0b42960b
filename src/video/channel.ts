import { warnOnce } from '../common/unused';
import type { Message } from '../common/messages';
import { someOf } from '../common/wording';
import type { CameraRows } from '../inventory/camera-rows';
import { channelKey } from '../inventory/clashes';
import type { Site } from '../site/site';
import { TEXTS } from './texts';

type Warned = Pick<Site, 'traffic'> & { inventory: CameraRows };

const warners = new WeakMap<Site['traffic'], (warning: Message) => void>();

/** Logs each warning once for that site. */
export function warnAbout({ traffic }: Warned, warning: Message): void {
  const warn = warners.get(traffic) ?? warnOnce((each) => traffic.emit('warning', each));
  warners.set(traffic, warn);
  warn(warning);
}

/** Nothing if the camera's media channel is known. Where none is, one warning stands for all cameras. */
export function channelGuess({ inventory }: Warned, camera: number): Message | undefined {
  if (typeof inventory.device('camera', camera)?.channel === 'number') return undefined;
  const knowsOthers = inventory.list('camera').some(({ channel }) => typeof channel === 'number');
  return (knowsOthers ? TEXTS.guessedChannel({ camera }) : TEXTS.guessedChannels()).and(TEXTS.giveChannels());
}

/** Nothing unless the inventory gives the channel that is asked for to another camera of the same recorder. */
export function channelClash({ inventory }: Warned, camera: number): Message | undefined {
  const channel = inventory.channelOf(camera);
  const own = channelKey({ ...inventory.device('camera', camera), channel });
  const others = inventory
    .list('camera')
    .filter((other) => other.channel === channel && other.number !== camera)
    .map(({ number }) => number)
    .filter((number) => channelKey(inventory.device('camera', number) ?? {}) === own);
  return others.length > 0 ? TEXTS.sharedChannel({ camera, channel, others: someOf([...new Set(others)]) }) : undefined;
}

/** A camera's media channel is not its global number, but that is the best guess. */
export function mediaChannelOf(site: Warned, camera: number): number {
  for (const doubt of [channelGuess(site, camera), channelClash(site, camera)]) if (doubt) warnAbout(site, doubt);
  return site.inventory.channelOf(camera);
}
