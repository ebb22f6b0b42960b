// ffmpeg loses the time of a stream's first frame, and holds frames back where there are B-frames. So we read the RTP
// packets ourselves, and give it whole frames from the first key frame on, with times that begin there.
import { LIMITS } from '../common/limits';
import { tooLarge } from './failures';
import { traitsOf, type Trait } from './key-frames';
import { headerIn } from './rtsp-frames';

/** Before the RTP header stand a mark, the channel and the length. */
const PREFIX = 4;
const SHORTEST_PACKET = PREFIX + 12;
const USUAL_CLOCK = 90_000;
const PARAMETERS_KEPT = 32;
/** A recorder may begin at the key frame before the start. Beyond this, its RTP-Info is taken to be wrong. */
const EARLIEST_SECONDS = -30;

export interface Wanted {
  /** The length of a recording. Live video has none. */
  seconds?: number;
  isPicture: boolean;
}

interface Frame {
  tick: number;
  packets: Buffer[];
  size: number;
  traits: Set<Trait>;
  isMarked: boolean;
}

function payloadOf(packet: Buffer): Buffer {
  const first = packet.readUInt8(PREFIX);
  const at = SHORTEST_PACKET + 4 * (first & 15);
  const hasExtension = (first & 0x10) !== 0 && at + 4 <= packet.length;
  return packet.subarray(hasExtension ? at + 4 + 4 * packet.readUInt16BE(at + 2) : at);
}

/** The video of one RTSP session. Its times are seconds from the start that was asked for. */
export class Track {
  codec = '';
  /** The time of the first frame that was passed on. */
  start: number | undefined;
  /** The latest time of any whole frame. */
  reached: number | undefined;
  /** All that is wanted has been passed on. */
  isDone = false;
  private clock = USUAL_CLOCK;
  private zeroTick: number | undefined;
  private frame: Frame | undefined;
  private parameters: Buffer[] = [];
  private sequence = 0;

  constructor(
    private readonly wanted: Wanted,
    private readonly peer: string,
    private readonly pass: (packet: Buffer) => void,
  ) {}

  /** Whether the frame in hand says that it is whole, and is the picture. */
  get holdsPicture(): boolean {
    return this.wanted.isPicture && this.frame?.isMarked === true && this.canBegin(this.frame);
  }

  describe(sdp: string): void {
    const video = sdp.split(/^(?=m=)/m).find((section) => section.startsWith('m=video')) ?? '';
    const [, codec = '', clock] = /^a=rtpmap:\s*\d+\s+([\w-]+)\/(\d+)/m.exec(video) ?? [];
    [this.codec, this.clock] = [codec.toUpperCase().replace('HEVC', 'H265'), Number(clock) || USUAL_CLOCK];
  }

  /** Takes the reply to PLAY, which may say what RTP time the start has. */
  play(head: string): void {
    const [, tick] = /rtptime=(\d+)/.exec(headerIn(head, 'rtp-info')) ?? [];
    if (tick && this.reached === undefined) this.zeroTick = Number(tick);
  }

  read(packet: Buffer): void {
    if (packet.length <= SHORTEST_PACKET) return;
    const tick = packet.readUInt32BE(PREFIX + 4);
    if (this.frame && this.frame.tick !== tick) this.finish(this.frame);
    if (this.isDone) return;
    const frame = (this.frame ??= { tick, packets: [], size: 0, traits: new Set(), isMarked: false });
    if ((frame.size += packet.length) > LIMITS.pictureBytes) throw tooLarge(this.peer);
    const own = Buffer.from(packet);
    frame.packets.push(own);
    frame.isMarked = packet.readUInt8(PREFIX + 1) >= 0x80;
    if (this.start !== undefined) return;
    const traits = traitsOf(this.codec, payloadOf(packet));
    for (const trait of traits) frame.traits.add(trait);
    if (traits.includes('parameters')) this.parameters = [...this.parameters, own].slice(-PARAMETERS_KEPT);
  }

  /** A frame that was cut off is left out, since it would decode with made-up parts. */
  end(): void {
    if (this.frame?.isMarked) this.finish(this.frame);
    this.isDone = true;
  }

  private canBegin({ traits }: Frame): boolean {
    return traits.has('key') || (traits.has('recovery') && (traits.has('intraSlice') || !this.wanted.isPicture));
  }

  private timeOf(tick: number): number {
    // The difference is taken in 32 bits, since the time wraps.
    const since = (zero: number): number => ((tick - zero) | 0) / this.clock;
    const told = since((this.zeroTick ??= tick));
    const isPlausible = told >= EARLIEST_SECONDS && told <= (this.wanted.seconds ?? 0);
    if (this.reached === undefined && !isPlausible) this.zeroTick = tick;
    return since(this.zeroTick);
  }

  private finish(frame: Frame): void {
    this.frame = undefined;
    const [time, { reached = -Infinity }] = [this.timeOf(frame.tick), this];
    // One frame past the end still goes, since the B-frames before the end follow it.
    this.isDone = reached >= (this.wanted.seconds ?? Infinity) && time > reached;
    if (this.isDone) return;
    this.reached = Math.max(reached, time);
    if (this.start === undefined) {
      if (!this.canBegin(frame)) return;
      this.start = time;
      frame.packets.unshift(...this.parameters.filter((packet) => !frame.packets.includes(packet)));
    }
    // Such a B-frame depends on what was left out.
    if (time < this.start) return;
    for (const packet of frame.packets) {
      packet.writeUInt16BE(++this.sequence & 0xffff, PREFIX + 2);
      // ffmpeg takes a time of 0 for none.
      packet.writeUInt32BE((Math.round((time - this.start) * this.clock) + 1) >>> 0, PREFIX + 4);
      this.pass(packet);
    }
    this.isDone = this.wanted.isPicture;
  }
}
