// ffmpeg loses the time of a stream's first frame, and holds frames back where there are B-frames. So we read the RTP
// packets ourselves, and give it whole frames from the first key frame on, with times that begin there.
import { LIMITS } from '../common/limits';
import { tooLarge } from './failures';
import { beginsFrame, traitsOf, type Trait } from './key-frames';
import { LONGEST_PAUSE_SECONDS } from './packet-count';
import { headerIn } from './rtsp-frames';

/** Before the RTP header stand a mark, the channel and the length. */
const PREFIX = 4;
const SHORTEST_PACKET = PREFIX + 12;
const USUAL_CLOCK = 90_000;
const PARAMETERS_KEPT = 32;
/** A frame is sent ahead of the B-frames that are shown before it, of which encoders make up to three. */
const MOST_FRAMES_AHEAD = 4;
/** A recorder may begin at the key frame before the start. */
export const EARLIEST_SECONDS = -30;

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
  lacksPackets: boolean;
}

function payloadOf(packet: Buffer): Buffer {
  const first = packet.readUInt8(PREFIX);
  const at = SHORTEST_PACKET + 4 * (first & 15);
  const hasExtension = (first & 0x10) !== 0 && at + 4 <= packet.length;
  return packet.subarray(hasExtension ? at + 4 + 4 * packet.readUInt16BE(at + 2) : at);
}

/** The video of one RTSP session. Its times are seconds from the start that was asked for, less `offset`. */
export class Track {
  codec = '';
  /** The time of the first frame that was passed on. */
  start: number | undefined;
  /** The latest time of any whole frame. */
  reached: number | undefined;
  /** All that is wanted has been passed on. */
  isDone = false;
  /** Where RTP-Info puts a first frame that is outside the period. It may be wrong, so the video is still taken. */
  offset = 0;
  /** In seconds from `start`: each key frame at which the video goes on after lost packets. */
  readonly resumptions: number[] = [];
  hasLostPackets = false;
  /** The time of the key frame that the present frames build on. There is none at first, and after a loss. */
  private keyTime: number | undefined;
  private received: number | undefined;
  /** By how much `reached` has last grown. */
  private step = 0;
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
    if (packet.length < SHORTEST_PACKET) return;
    const [tick, number] = [packet.readUInt32BE(PREFIX + 4), packet.readUInt16BE(PREFIX + 2)];
    // The difference is taken in 16 bits, since the number wraps.
    const followsLoss = ((number - (this.received ?? number)) << 16) >> 16 > 1;
    // A packet without a payload only takes a number.
    if (packet.length > SHORTEST_PACKET || !followsLoss) this.received = number;
    if (packet.length === SHORTEST_PACKET) return;
    if (followsLoss && this.frame && (this.frame.tick === tick || !this.frame.isMarked)) this.frame.lacksPackets = true;
    if (this.frame && this.frame.tick !== tick) this.finish(this.frame);
    if (this.isDone) return;
    if (followsLoss) [this.keyTime, this.hasLostPackets] = [undefined, true];
    const frame = (this.frame ??= {
      tick,
      packets: [],
      size: 0,
      traits: new Set(),
      isMarked: false,
      lacksPackets: followsLoss && !beginsFrame(this.codec, payloadOf(packet)),
    });
    if ((frame.size += packet.length) > LIMITS.pictureBytes) throw tooLarge(this.peer);
    const own = Buffer.from(packet);
    frame.packets.push(own);
    frame.isMarked = packet.readUInt8(PREFIX + 1) >= 0x80;
    if (this.keyTime !== undefined) return;
    const traits = traitsOf(this.codec, payloadOf(packet));
    for (const trait of traits) frame.traits.add(trait);
    if (traits.includes('parameters')) this.parameters = [...this.parameters, own].slice(-PARAMETERS_KEPT);
  }

  /** A frame that was cut off is left out, since it would decode with made-up parts. */
  end(): void {
    if (this.frame?.isMarked) this.finish(this.frame);
    this.isDone = true;
  }

  private canBegin({ traits, lacksPackets }: Frame): boolean {
    if (lacksPackets) return false;
    return traits.has('key') || (traits.has('recovery') && (traits.has('intraSlice') || !this.wanted.isPicture));
  }

  private timeOf(tick: number): number {
    // The difference is taken in 32 bits, since the time wraps.
    const since = (zero: number): number => ((tick - zero) | 0) / this.clock;
    const told = since((this.zeroTick ??= tick));
    const isWithin = told >= EARLIEST_SECONDS && told < (this.wanted.seconds ?? 0);
    if (this.reached === undefined && !isWithin) [this.zeroTick, this.offset] = [tick, told];
    return since(this.zeroTick);
  }

  /** One frame past the end still goes, since the B-frames before the end follow it, but not from beyond a gap. */
  private isPastEnd(time: number, reached: number): boolean {
    const { seconds = Infinity, isPicture } = this.wanted;
    if (reached >= seconds) return time > reached;
    return (
      !isPicture && time >= seconds && time - reached > Math.max(LONGEST_PAUSE_SECONDS, MOST_FRAMES_AHEAD * this.step)
    );
  }

  private finish(frame: Frame): void {
    this.frame = undefined;
    const [time, { reached = -Infinity }] = [this.timeOf(frame.tick), this];
    this.isDone = this.isPastEnd(time, reached);
    if (this.isDone) return;
    if (time > reached) [this.step, this.reached] = [time - (this.reached ?? time), time];
    if (frame.lacksPackets) this.keyTime = undefined;
    if (this.keyTime === undefined) {
      if (!this.canBegin(frame)) return;
      if (this.start !== undefined) this.resumptions.push(time - this.start);
      this.keyTime = time;
      frame.packets.unshift(...this.parameters.splice(0).filter((packet) => !frame.packets.includes(packet)));
    }
    this.start ??= time;
    // Such a B-frame depends on what was left out.
    if (time < this.keyTime) return;
    for (const packet of frame.packets) {
      packet.writeUInt16BE(++this.sequence & 0xffff, PREFIX + 2);
      // ffmpeg takes a time of 0 for none.
      packet.writeUInt32BE((Math.round((time - this.start) * this.clock) + 1) >>> 0, PREFIX + 4);
      this.pass(packet);
    }
    this.isDone = this.wanted.isPicture;
  }
}
