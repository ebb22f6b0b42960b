import { GeviError } from '../../src/common/errors';
import type { Reference } from '../../src/inventory/inventory';
import type { Site } from '../../src/site/site';
import type { Video } from '../../src/video/video';
import { TEXTS } from './texts';

/** Without a camera of its own, the node can work if any camera has a source. */
export function checkSource({ inventory }: Site, video: Video | undefined, camera: Reference | undefined): void {
  const cameras =
    camera === undefined
      ? [1, ...inventory.list('camera').map(({ number }) => number), ...inventory.snapshots.keys()]
      : [inventory.numberOf('camera', camera)];
  // Another recorder has settings of its own, which may not be deployed yet.
  if (video && !cameras.some((each) => inventory.device('camera', each)?.recorder ?? video.hasPicture(each)))
    throw new GeviError('BAD_SETTINGS', TEXTS.noSource());
}
