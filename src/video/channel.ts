import { warnOnce } from '../common/unused';
import type { Message } from '../common/messages';
import type { CameraRows } from '../inventory/camera-rows';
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

/** A camera's media channel is not its global number, but that is the best guess. */
export function mediaChannelOf(site: Warned, camera: number): number {
  const guess = channelGuess(site, camera);
  if (guess) warnAbout(site, guess);
  return site.inventory.channelOf(camera);
}
