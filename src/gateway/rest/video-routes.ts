import { z } from 'zod';
import { asGeviError, GeviError } from '../../common/errors';
import { momentSchema } from '../../common/moments';
import { channelGuess } from '../../video/channel';
import { streamAddress, streamSourceOf } from '../../video/stream-address';
import type { Video } from '../../video/video';
import { requireCamera } from '../access';
import type { GatewayContext } from '../context';
import { API, BY_ID, route, time, type Route } from './route';
import { REST_TEXTS } from './texts';

function inTermsOfGateway(thrown: unknown, isPast: boolean): GeviError {
  const error = asGeviError(thrown);
  if (error.code === 'NOT_SUPPORTED')
    return new GeviError('NOT_SUPPORTED', isPast ? REST_TEXTS.noPastPictures() : REST_TEXTS.noPictures());
  // The caller's own login is in order.
  if (error.code === 'UNAUTHENTICATED') return new GeviError('NO_PICTURE', REST_TEXTS.cameraRefusedLogin());
  return error;
}

export function videoRoutes({ site }: GatewayContext, video: Video): Route[] {
  return [
    route({
      id: 'getPicture',
      method: 'GET',
      path: `${API}/cameras/{id}/picture`,
      role: 'viewer',
      summary: "A camera's picture, live or of a moment; the header X-Picture-Time has its time",
      params: BY_ID,
      query: { at: time },
      reply: 'image/jpeg',
      async answer({ params: { id: camera }, query, caller, signal, warn }) {
        requireCamera(caller.grant, camera);
        const at = momentSchema.parse(query.at);
        const { bytes, contentType, timestamp, warning } = await video
          .picture({ camera, at }, signal)
          .catch((error: unknown) => {
            throw inTermsOfGateway(error, at !== undefined);
          });
        caller.recheck();
        if (warning) warn(warning);
        return new Response(new Uint8Array(bytes), {
          headers: { 'content-type': contentType, 'x-picture-time': timestamp },
        });
      },
    }),
    route({
      id: 'getStream',
      method: 'GET',
      path: `${API}/cameras/{id}/stream`,
      role: 'viewer',
      summary: "G-Core's RTSP address for a camera, live or for a period; it holds no login",
      params: BY_ID,
      query: { start: time, end: time },
      reply: z.object({ url: z.string() }),
      answer({ params: { id }, query: { start, end }, caller, warn }) {
        requireCamera(caller.grant, id);
        const source = streamSourceOf(site.settings);
        if (!source) throw new GeviError('NOT_SUPPORTED', REST_TEXTS.noStreams());
        const guess = channelGuess(site, id);
        if (guess) warn(guess);
        return {
          url: streamAddress(source, site.inventory.channelOf(id), momentSchema.parse(start), momentSchema.parse(end)),
        };
      },
    }),
  ];
}
