// What a peer calls its bytes counts for nothing: they are a picture if they are built like a whole one.

export interface Image {
  bytes: Buffer;
  contentType: 'image/jpeg' | 'image/png';
}

export const JPEG_START = Buffer.from([0xff, 0xd8, 0xff]);
const PNG_START = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const [START_OF_IMAGE, START_OF_SCAN, END_OF_IMAGE] = [0xd8, 0xda, 0xd9];

/** It goes from segment to segment, since a thumbnail inside one has an end marker too. */
function jpegLength(bytes: Buffer): number | undefined {
  let hasScan = false;
  for (let at = bytes.indexOf(0xff, 2); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(0xff, at)) {
    const marker = bytes.readUInt8(at + 1);
    if (marker === END_OF_IMAGE) return hasScan ? at + 2 : undefined;
    // It was cut off, and another follows.
    if (marker === START_OF_IMAGE && hasScan) return undefined;
    const hasLength = marker >= 0xc0 && marker !== 0xff && (marker < 0xd0 || marker > 0xd8);
    if (hasLength && at + 4 > bytes.length) return undefined;
    hasScan ||= marker === START_OF_SCAN;
    at += hasLength ? 2 + bytes.readUInt16BE(at + 2) : 1;
  }
  return undefined;
}

function pngLength(bytes: Buffer): number | undefined {
  for (let at = PNG_START.length; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at))
    if (bytes.toString('latin1', at + 4, at + 8) === 'IEND') return at + 12;
  return undefined;
}

export function imageTypeOf(bytes: Buffer): Image['contentType'] | undefined {
  const startsWith = (start: Buffer): boolean => bytes.subarray(0, start.length).equals(start);
  return startsWith(JPEG_START) ? 'image/jpeg' : startsWith(PNG_START) ? 'image/png' : undefined;
}

/** The picture that `bytes` begin with, if it is whole. */
export function wholeImage(bytes: Buffer): Image | undefined {
  const contentType = imageTypeOf(bytes);
  const length = contentType && (contentType === 'image/jpeg' ? jpegLength : pngLength)(bytes);
  return contentType && length ? { bytes: bytes.subarray(0, length), contentType } : undefined;
}

export function dataUrlOf({ bytes, contentType }: Image): string {
  return `data:${contentType};base64,${bytes.toString('base64')}`;
}
