// ffmpeg follows an RTSP redirect to any host, and sends the login there. So it never gets the login or the address:
// it talks to a port on loopback, and this relay talks to the recorder.
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { GeviError } from '../common/errors';
import { hostOf } from '../links/address';
import { connectionFailure, noPicture } from './failures';
import { LoginExchange, type Login } from './login';
import { headerIn, RtspFrames, type RtspFrame } from './rtsp-frames';
import { SOURCE_TEXTS } from './texts';

const RTSP_PORT = 554;
/** A server need not know the others. */
const NEEDED_METHODS = ['DESCRIBE', 'SETUP', 'PLAY'];

/** Carries one connection. When it closes, also by the death of this process, ffmpeg sees the end of its stream. */
export class RtspRelay {
  /** Why the relay has closed, if the recorder gave it cause. */
  failure: GeviError | undefined;
  private readonly listener = createServer((player) => this.carry(player));
  private readonly sockets: Socket[] = [];
  private readonly url: URL;
  private readonly exchange: LoginExchange;
  private localOrigin = '';
  private lastRequest = '';
  private silence: NodeJS.Timeout | undefined;

  constructor(
    private readonly address: string,
    login: Login | undefined,
    private readonly silenceMs: number,
  ) {
    this.url = new URL(address);
    this.exchange = new LoginExchange(login, this.url.host);
  }

  /** Gives the address for ffmpeg. */
  async open(): Promise<string> {
    await once(this.listener.listen(0, '127.0.0.1'), 'listening');
    this.listener.on('error', (error) => this.fail(error));
    this.localOrigin = `rtsp://127.0.0.1:${(this.listener.address() as AddressInfo).port}`;
    return this.localOrigin + this.url.search;
  }

  close(): void {
    clearTimeout(this.silence);
    this.listener.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private carry(player: Socket): void {
    this.listener.close();
    const { port, host } = this.url;
    const recorder = connect({
      host: hostOf(this.url),
      port: Number(port || RTSP_PORT),
      noDelay: true,
    });
    this.sockets.push(player.setNoDelay(), recorder);
    const silent = new GeviError('NO_REPLY', SOURCE_TEXTS.noVideo({ peer: host, ms: this.silenceMs }));
    const silence = (this.silence = setTimeout(() => this.fail(silent), this.silenceMs));
    recorder.on('error', (error) => this.fail(error)).on('close', () => player.end());
    player.on('error', () => this.close()).on('close', () => recorder.end());
    player.on('drain', () => recorder.resume());
    this.read(player, ({ bytes, head }) => {
      if (head === undefined || head.startsWith('RTSP/')) recorder.write(bytes);
      else this.ask(recorder, bytes.toString('latin1').replace(this.localOrigin, this.address.replace(/\?.*/, '')));
    });
    this.read(recorder, ({ bytes, head }) => {
      // Reports, on the odd channels, and answers to keep-alives go on without video.
      if (head === undefined && bytes.readUInt8(1) % 2 === 0) silence.refresh();
      if (head?.startsWith('RTSP/') && !this.checkReply(head)) this.ask(recorder, this.lastRequest);
      else if (!player.write(bytes)) recorder.pause();
    });
  }

  private read(socket: Socket, take: (frame: RtspFrame) => void): void {
    const frames = new RtspFrames(this.url.host);
    socket.on('data', (piece: Buffer) => {
      try {
        for (const frame of frames.read(piece)) take(frame);
      } catch (error) {
        this.fail(error);
      }
    });
  }

  private ask(recorder: Socket, request: string): void {
    this.lastRequest = request;
    const [method = '', uri = ''] = request.split(' ', 2);
    const answer = this.exchange.answer(method, uri);
    recorder.write(answer ? request.replace('\r\n', () => `\r\nAuthorization: ${answer}\r\n`) : request, 'latin1');
  }

  /** False if the request is to be repeated with the login. */
  private checkReply(head: string): boolean {
    const [status, [method = '']] = [Number(head.slice(9, 12)), this.lastRequest.split(' ', 1)];
    if (status === 401) {
      this.exchange.refused(headerIn(head, 'www-authenticate'));
      return false;
    }
    this.exchange.accepted();
    if (status >= 300 && status < 400) throw noPicture(SOURCE_TEXTS.rtspRedirect({ peer: this.url.host }));
    if (status >= 400 && NEEDED_METHODS.includes(method))
      throw noPicture(SOURCE_TEXTS.rtspStatus({ peer: this.url.host, method, status }));
    return true;
  }

  private fail(error: unknown): void {
    this.failure ??= connectionFailure(this.url.host, error);
    // What has arrived still reaches ffmpeg.
    const [player, recorder] = this.sockets;
    recorder?.destroy();
    player?.end();
  }
}
