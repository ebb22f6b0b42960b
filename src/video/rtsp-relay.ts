// ffmpeg follows an RTSP redirect to any host, and sends the login there. So it never gets the login or the address:
// it talks to a port on loopback, and this relay talks to the recorder.
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { GeviError } from '../common/errors';
import { hostOf } from '../links/address';
import { Busy } from './busy';
import { connectionFailure, noPicture } from './failures';
import { LoginExchange } from './login';
import { headerIn, RtspFrames, saysGoodbye, type RtspFrame } from './rtsp-frames';
import type { VideoSettings } from './settings';
import { SOURCE_TEXTS } from './texts';
import { Track, type Wanted } from './track';

const RTSP_PORT = 554;
/** Once it plays, a server need not know what keeps the session alive. */
const NEEDED_METHODS = ['OPTIONS', 'DESCRIBE', 'SETUP', 'PLAY'];
/** Not Enough Bandwidth, and Service Unavailable. */
const BUSY = [453, 503];
/** How long to wait for more: after a BYE or a key frame that is marked as whole, and in a recording's last second. */
const QUIET_MS = { afterEnd: 250, nearEnd: 2000 };
const KEEP_ALIVE_MS = 10_000;

/** Carries one connection. When it closes, also by the death of this process, ffmpeg sees the end of its stream. */
export class RtspRelay {
  /** Why the stream has ended, unless it ended in good order. */
  failure: GeviError | undefined;
  readonly track: Track;
  readonly peer: string;
  private readonly listener = createServer((player) => this.carry(player));
  private readonly url: URL;
  private readonly exchange: LoginExchange;
  private player: Socket | undefined;
  private recorder: Socket | undefined;
  private localOrigin = '';
  private lastRequest = '';
  private videoChannel: number | undefined;
  /** When a clip's recording will have played. Until then, silence may be a gap. */
  private playsUntil = 0;
  private silence: NodeJS.Timeout | undefined;
  private isPlaying = false;
  private hasSaidGoodbye = false;
  private hasEnded = false;

  constructor(
    private readonly address: string,
    private readonly settings: VideoSettings,
    private readonly wanted: Wanted,
    /** It ends the stream, before any video, by throwing. */
    private readonly onCodec?: (codec: string) => void,
  ) {
    this.url = new URL(address);
    this.peer = this.url.host;
    this.exchange = new LoginExchange(settings, this.peer, address.replace(/&.*/, ''));
    this.track = new Track(wanted, this.peer, (packet) => this.toPlayer(packet));
  }

  /** Gives the address for ffmpeg. */
  async open(): Promise<string> {
    await once(this.listener.listen(0, '127.0.0.1'), 'listening');
    this.listener.on('error', (error) => this.end(error));
    this.localOrigin = `rtsp://127.0.0.1:${(this.listener.address() as AddressInfo).port}`;
    return this.localOrigin + this.url.search;
  }

  /** What has arrived still reaches ffmpeg. */
  end(error?: unknown): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    if (error) this.failure = connectionFailure(this.peer, error);
    clearTimeout(this.silence);
    this.listener.close();
    this.exchange.end();
    this.track.end();
    this.player?.end();
    // A recorder may count a session against its limit until it is torn down.
    const session = headerIn(this.lastRequest, 'session');
    const [uri, number] = [this.lastRequest.split(' ', 2)[1], Number(headerIn(this.lastRequest, 'cseq')) + 1];
    if (session && this.recorder?.writable)
      this.ask(`TEARDOWN ${uri} RTSP/1.0\r\nCSeq: ${number}\r\nSession: ${session}\r\n\r\n`);
    this.recorder?.end();
  }

  close(): void {
    this.end();
    for (const socket of [this.player, this.recorder]) socket?.destroy();
  }

  private carry(player: Socket): void {
    this.listener.close();
    const recorder = connect({
      host: hostOf(this.url),
      port: Number(this.url.port || RTSP_PORT),
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: KEEP_ALIVE_MS,
    });
    [this.player, this.recorder] = [player.setNoDelay(), recorder];
    this.awaitVideo();
    recorder.on('error', (error) => this.end(error)).on('close', () => this.end());
    player.on('error', () => this.close()).on('close', () => this.end());
    player.on('drain', () => recorder.resume());
    this.read(player, ({ bytes, head }) => {
      if (head === undefined || head.startsWith('RTSP/')) recorder.write(bytes);
      else this.ask(bytes.toString('latin1').replace(this.localOrigin, this.address.replace(/\?.*/, '')));
    });
    this.read(recorder, ({ bytes, head }) => {
      if (head === undefined) this.onMedia(bytes);
      else if (head.startsWith('RTSP/')) this.onReply(head, bytes.toString('latin1', head.length));
      else this.toPlayer(bytes);
    });
  }

  private read(socket: Socket, take: (frame: RtspFrame) => void): void {
    const frames = new RtspFrames(this.peer);
    socket.on('data', (piece: Buffer) => {
      try {
        for (const frame of this.hasEnded ? [] : frames.read(piece)) if (!this.hasEnded) take(frame);
      } catch (error) {
        this.end(error);
      }
    });
  }

  private toPlayer(bytes: Buffer): void {
    if (this.player?.writable && !this.player.write(bytes)) this.recorder?.pause();
  }

  private ask(request: string): void {
    this.lastRequest = request;
    const [method = '', uri = ''] = request.split(' ', 2);
    const answer = this.exchange.answer(method, uri);
    const sent = answer ? request.replace('\r\n', () => `\r\nAuthorization: ${answer}\r\n`) : request;
    this.recorder?.write(sent, 'latin1');
  }

  private onMedia(packet: Buffer): void {
    const [channel, { videoChannel = 0 }] = [packet.readUInt8(1), this];
    if (channel === videoChannel + 1 && saysGoodbye(packet)) {
      this.hasSaidGoodbye = true;
      this.awaitVideo();
    }
    if (channel !== videoChannel) return;
    this.track.read(packet);
    if (this.track.isDone) this.end();
    else this.awaitVideo();
  }

  private onReply(head: string, body: string): void {
    const [status, [method = ''], { peer }] = [Number(head.slice(9, 12)), this.lastRequest.split(' ', 1), this];
    if (status === 401) {
      this.exchange.challenged(headerIn(head, 'www-authenticate')).then(
        () => this.hasEnded || this.ask(this.lastRequest),
        (error: unknown) => this.end(error),
      );
      return;
    }
    if (status < 400) this.exchange.accepted();
    if (status >= 300 && status < 400) throw noPicture(SOURCE_TEXTS.rtspRedirect({ peer }));
    const isNeeded = NEEDED_METHODS.includes(method) && !this.isPlaying;
    if (BUSY.includes(status) && isNeeded)
      throw new Busy(SOURCE_TEXTS.rtspBusy({ peer, method, status }), headerIn(head, 'retry-after'));
    if (status >= 400 && isNeeded) throw noPicture(SOURCE_TEXTS.rtspStatus({ peer, method, status }));
    if (method === 'DESCRIBE') {
      this.track.describe(body);
      this.onCodec?.(this.track.codec);
    } else if (method === 'SETUP') this.videoChannel ??= Number(/interleaved=(\d+)/.exec(head)?.[1] ?? 0);
    else if (method === 'PLAY') this.onPlaying(head);
    // The track gives ffmpeg times of its own.
    this.toPlayer(Buffer.from(head.replace(/^(range|rtp-info):.*\r?\n/gim, '') + body, 'latin1'));
  }

  private onPlaying(head: string): void {
    this.isPlaying = true;
    this.track.play(head);
    if (!this.wanted.isPicture) this.playsUntil = performance.now() + (this.wanted.seconds ?? 0) * 1000;
    this.awaitVideo();
  }

  /** Ends the stream if no more video comes. A recorder need not say that a recording is over. */
  private awaitVideo(): void {
    const { track, wanted, settings } = this;
    const isNearEnd = (track.reached ?? -Infinity) >= (wanted.seconds ?? Infinity) - 1;
    const quietMs =
      track.holdsPicture || this.hasSaidGoodbye ? QUIET_MS.afterEnd : isNearEnd ? QUIET_MS.nearEnd : undefined;
    const ms = quietMs ?? Math.ceil(Math.max(0, this.playsUntil - performance.now())) + settings.pictureDeadline;
    const onSilence = (): void => {
      // What has come while this process was busy is read first.
      if (this.silence !== timer) return;
      if (this.recorder?.isPaused()) this.awaitVideo();
      else if (quietMs) this.end();
      else this.end(new GeviError('NO_REPLY', SOURCE_TEXTS.noVideo({ peer: this.peer, ms })));
    };
    clearTimeout(this.silence);
    const timer = setTimeout(() => setImmediate(onSilence), ms);
    if (this.hasEnded) clearTimeout(timer);
    this.silence = timer;
  }
}
