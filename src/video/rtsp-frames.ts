import { noPicture } from './failures';
import { SOURCE_TEXTS } from './texts';

const LONGEST_MESSAGE = 256 * 1024;
const MEDIA_MARK = 0x24;
const RTCP_BYE = 203;

export interface RtspFrame {
  bytes: Buffer;
  /** The first line and the headers of a request or reply. Media has none. */
  head?: string;
}

export function headerIn(head: string, name: string): string {
  return [...head.matchAll(new RegExp(`^${name}:(.*)$`, 'gim'))].map(([, value = '']) => value.trim()).join(', ');
}

/** Cuts one direction of an RTSP connection into messages and the media packets between them. */
export class RtspFrames {
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly peer: string) {}

  *read(piece: Buffer): Generator<RtspFrame> {
    this.rest = this.rest.length > 0 ? Buffer.concat([this.rest, piece]) : piece;
    for (let next = this.next(); next && next.length <= this.rest.length; next = this.next()) {
      const bytes = this.rest.subarray(0, next.length);
      this.rest = this.rest.subarray(next.length);
      if (next.head !== '') yield { bytes, head: next.head };
    }
  }

  private next(): { length: number; head?: string } | undefined {
    const { rest } = this;
    if (rest.length < 4) return undefined;
    if (rest[0] === MEDIA_MARK) return { length: 4 + rest.readUInt16BE(2) };
    if (rest[0] === 0x0d || rest[0] === 0x0a) return { length: 1, head: '' };
    const text = rest.toString('latin1', 0, LONGEST_MESSAGE);
    const end = /\n\r?\n/.exec(text);
    const head = end ? text.slice(0, end.index + end[0].length) : text;
    const length = head.length + (end ? Number(headerIn(head, 'content-length')) : 0);
    const isRtsp = !head.includes('\n') || /^(RTSP\/1\.0 \d{3}\b|[A-Z_]+ \S+ RTSP\/1\.0\r?\n)/.test(head);
    if (!isRtsp || !Number.isInteger(length) || length < head.length || length >= LONGEST_MESSAGE)
      throw noPicture(SOURCE_TEXTS.noRtsp({ peer: this.peer }));
    return end ? { length, head } : undefined;
  }
}

/** Whether a packet of RTCP reports holds a BYE. */
export function saysGoodbye(packet: Buffer): boolean {
  for (let at = 4; at + 4 <= packet.length; at += 4 + 4 * packet.readUInt16BE(at + 2))
    if (packet[at + 1] === RTCP_BYE) return true;
  return false;
}
