import { once } from 'node:events';
import { get as getPlain, type IncomingMessage } from 'node:http';
import { get as getSecure } from 'node:https';
import { unescape } from 'node:querystring';
import { LIMITS } from '../common/limits';
import { PEER_TEXTS } from '../common/texts';
import { Busy } from './busy';
import { connectionFailure, noPicture, tooLarge } from './failures';
import { imageTypeOf, JPEG_START, wholeImage, type Image } from './image';
import { LoginExchange } from './login';
import type { VideoSecrets } from './settings';
import { SOURCE_TEXTS } from './texts';

const MOST_REDIRECTS = 3;
const REDIRECTS = [301, 302, 303, 307, 308];
const BUSY = [429, 503];
const END_OF_JPEG = Buffer.of(0xff, 0xd9);
/** Each goes through all that has come. */
const MOST_LOOKS = 50;

/** Its first whole frame. Cameras get their boundary wrong, so a part's own type divides too. */
function firstFrameOf(bytes: Buffer, contentType: string): Image | undefined {
  const [, boundary] = /boundary="?-*([^";]+)/i.exec(contentType) ?? [];
  const line = boundary === undefined ? '' : `--${boundary.trim().replace(/\W/g, '\\$&')}[ \\t]*\\r?\\n|`;
  for (const text of bytes.toString('latin1').split(new RegExp(`${line}\\ncontent-type: ?image/`, 'i'), MOST_LOOKS)) {
    const part = Buffer.from(text, 'latin1');
    const frame = wholeImage(part.subarray(Math.max(0, part.indexOf(JPEG_START))));
    if (frame) return frame;
  }
  return undefined;
}

async function readImage(response: IncomingMessage, peer: string): Promise<Image> {
  if (Number(response.headers['content-length']) > LIMITS.pictureBytes) throw tooLarge(peer);
  const { 'content-type': contentType = '' } = response.headers;
  const isStream = /^multipart\//i.test(contentType);
  const pieces: Buffer[] = [];
  const firstFrame = (): Image | undefined => firstFrameOf(Buffer.concat(pieces), contentType);
  // Such a camera may keep the connection open after its picture.
  const hasNoEnd = isStream || !(response.headers['content-length'] ?? response.headers['transfer-encoding']);
  let [size, looks] = [0, 0];
  for await (const piece of response as AsyncIterable<Buffer>) {
    if ((size += piece.length) > LIMITS.pictureBytes) throw tooLarge(peer);
    pieces.push(piece);
    if (!hasNoEnd || !(piece.includes(END_OF_JPEG) || piece[0] === END_OF_JPEG[1]) || looks++ > MOST_LOOKS) continue;
    const frame = isStream ? firstFrame() : wholeImage(Buffer.concat(pieces));
    if (frame) return frame;
  }
  const bytes = Buffer.concat(pieces);
  const image = isStream ? firstFrame() : wholeImage(bytes);
  if (image) return image;
  if (imageTypeOf(bytes)) throw noPicture(SOURCE_TEXTS.partialPicture({ peer }));
  const isPage = /^\W*</.test(bytes.toString('latin1', 0, 200));
  throw noPicture(isPage ? SOURCE_TEXTS.webPage({ peer }) : SOURCE_TEXTS.noImage({ peer, size }));
}

/** The same server, or its usual port for TLS. */
function redirectOf(from: URL, location: string): URL | undefined {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  return to?.origin === from.origin || (from.port === '' && to?.origin === `https://${from.hostname}`) ? to : undefined;
}

/** A picture over HTTP. Errors name the host alone, since the rest of an address may hold a login. */
export async function fetchSnapshot(address: URL, secrets: VideoSecrets, signal: AbortSignal): Promise<Image> {
  const { username, password, host, href } = address;
  const login = username ? { user: unescape(username), password: unescape(password) } : secrets.login;
  const exchange = new LoginExchange({ ...secrets, login }, host, href);
  return follow(address, exchange, secrets, signal).finally(() => exchange.end());
}

async function follow(
  address: URL,
  exchange: LoginExchange,
  { tls }: VideoSecrets,
  signal: AbortSignal,
): Promise<Image> {
  const peer = address.host;
  let [url, redirects] = [address, 0];
  for (;;) {
    const path = url.pathname + url.search;
    const authorization = exchange.answer('GET', path);
    const headers = { accept: 'image/*', 'cache-control': 'no-cache', ...(authorization && { authorization }) };
    const options = { path, headers, signal, agent: false };
    // A camera often ends its header lines with a bare LF.
    const tolerant = { ...options, insecureHTTPParser: true };
    const request =
      url.protocol === 'https:' ? getSecure(url.origin, { ...tls, ...tolerant }) : getPlain(url.origin, tolerant);
    // What goes wrong after the answer shows in its body.
    request.on('error', () => undefined).on('upgrade', (_, socket) => socket.destroy());
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request.on('response', resolve);
        once(request, 'close').then(
          () => reject(noPicture(SOURCE_TEXTS.unreachable({ peer, problem: PEER_TEXTS.cut() }))),
          reject,
        );
      });
      const { statusCode = 0, headers: answer } = response;
      if (statusCode < 400) exchange.accepted();
      if (statusCode === 200) return await readImage(response, peer);
      if (BUSY.includes(statusCode))
        throw new Busy(SOURCE_TEXTS.httpBusy({ peer, status: statusCode }), answer['retry-after']);
      if (statusCode === 401) await exchange.challenged(answer['www-authenticate'] ?? '');
      else if (REDIRECTS.includes(statusCode)) {
        const next = redirectOf(url, answer.location ?? '');
        if (!next) throw noPicture(SOURCE_TEXTS.httpRedirect({ peer }));
        if (++redirects > MOST_REDIRECTS) throw noPicture(SOURCE_TEXTS.redirectLoop({ peer }));
        url = next;
      } else {
        const problem = SOURCE_TEXTS.httpStatus({ peer, status: statusCode });
        if (statusCode === 403) exchange.forbidden(problem);
        throw noPicture(problem);
      }
    } catch (error) {
      throw connectionFailure(peer, error);
    } finally {
      request.destroy();
    }
  }
}
