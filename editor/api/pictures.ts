import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { problemOf } from '../../src/common/errors';
import { Slots } from '../../src/common/jobs';
import { validate } from '../../src/common/validation';
import { referenceSchema } from '../../src/inventory/references';
import { dataUrlOf } from '../../src/video/image';
import { Video } from '../../src/video/video';
import type { Server } from '../../host/server-node';
import { SUBJECTS } from '../../src/common/texts';
import type { Draft, ShownPicture, Thumbnail } from './api-types';
import { draftVideoSettings, withDraftSite } from './draft';
import { EDITOR_SUBJECTS } from './texts';

const requestSchema = z.object({ camera: referenceSchema });

/** However many editors are open, they leave a flow's pictures half of the fetches. */
const thumbnailSlots = new Slots(2);

async function show(video: Video, camera: number, signal: AbortSignal): Promise<ShownPicture> {
  return { camera, dataUrl: dataUrlOf(await video.picture({ camera }, signal)) };
}

export function testPicture(
  RED: NodeAPI,
  draft: Draft,
  request: unknown,
  signal: AbortSignal,
): Promise<ShownPicture | null> {
  const { camera: chosen } = validate(requestSchema, request, 'BAD_INPUT', EDITOR_SUBJECTS.testCamera());
  return withDraftSite(RED, draft, (site) => {
    const video = new Video(site, draftVideoSettings(RED, draft));
    if (chosen !== undefined) return show(video, site.inventory.numberOf('camera', chosen), signal);
    const cameras = [...site.inventory.list('camera').map(({ number }) => number), 1];
    const camera = cameras.find((each) => video.hasPicture(each));
    return camera === undefined ? null : show(video, camera, signal);
  });
}

export async function thumbnail(server: Server, request: unknown, signal: AbortSignal): Promise<Thumbnail> {
  const { camera } = validate(z.object({ camera: z.int32().min(0) }), request, 'BAD_INPUT', SUBJECTS.request());
  try {
    const video = server.getVideo();
    return video.hasPicture(camera) ? await thumbnailSlots.run(signal, () => show(video, camera, signal)) : {};
  } catch (error) {
    return { problem: problemOf(error) };
  }
}
