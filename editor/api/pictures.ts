import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { GeviError, problemOf } from '../../src/common/errors';
import { Slots } from '../../src/common/jobs';
import { joined } from '../../src/common/messages';
import { validate } from '../../src/common/validation';
import { referenceSchema } from '../../src/inventory/references';
import { dataUrlOf } from '../../src/video/image';
import { TEXTS as VIDEO_TEXTS } from '../../src/video/texts';
import { Video } from '../../src/video/video';
import type { Server } from '../../host/server-node';
import { SUBJECTS } from '../../src/common/texts';
import type { Draft, ShownPicture, Thumbnail } from './api-types';
import { draftVideoSettings, withDraftSite } from './draft';
import { EDITOR_SUBJECTS } from './texts';

const requestSchema = z.object({ camera: referenceSchema });

/** However many editors are open, they leave a flow's pictures half of the fetches. */
const thumbnailSlots = new Slots(2);

/** A source that fails is named even if another gives the picture. */
async function tryCamera(video: Video, camera: number, signal: AbortSignal): Promise<ShownPicture> {
  const { image, failures, guess } = await video.tryEachSource(camera, signal);
  const problems = failures.map(({ source, error: { problem } }) =>
    source === 'stream' && image ? VIDEO_TEXTS.streamFails({ problem }) : problem,
  );
  if (!image) throw new GeviError(failures[0]?.error.code ?? 'NO_PICTURE', joined(problems, ' '));
  return { camera, dataUrl: dataUrlOf(image), warnings: guess ? [...problems, guess] : problems };
}

export function testPicture(
  RED: NodeAPI,
  draft: Draft,
  request: unknown,
  signal: AbortSignal,
): Promise<ShownPicture | null> {
  const { camera: chosen } = validate(requestSchema, request, 'BAD_INPUT', EDITOR_SUBJECTS.testCamera());
  return withDraftSite(RED, draft, (site) => {
    const video = new Video(site, { ...draftVideoSettings(RED, draft), isTest: true });
    if (chosen !== undefined) return tryCamera(video, site.inventory.numberOf('camera', chosen), signal);
    const cameras = [...site.inventory.list('camera').map(({ number }) => number), 1];
    const camera = cameras.find((each) => video.hasPicture(each));
    return camera === undefined ? null : tryCamera(video, camera, signal);
  });
}

export async function thumbnail(server: Server, request: unknown, signal: AbortSignal): Promise<Thumbnail> {
  const { camera } = validate(z.object({ camera: z.int32().min(0) }), request, 'BAD_INPUT', SUBJECTS.request());
  try {
    const video = server.getVideo();
    if (!video.hasPicture(camera)) return {};
    const picture = await thumbnailSlots.run(signal, () => video.picture({ camera }, signal, 'editor'));
    return { camera, dataUrl: dataUrlOf(picture) };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}
