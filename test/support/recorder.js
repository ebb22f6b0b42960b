// A scripted RTSP recorder. It plays tiny films as fast as they are read, and each frame's brightness tells its time.
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const { readFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { join } = require('node:path');
const jpeg = require('jpeg-js');
const { afterTest, tempFolder } = require('./lifecycle');

const CLOCK = 90_000;
/** So that the 32 bits of the RTP time wrap within each film. */
const FIRST_TICK = 2 ** 32 - 3 * CLOCK;
const LEVELS_PER_SECOND = 6;
const LARGEST_PAYLOAD = 40;
const BYE = Buffer.from('80c900010000000181cb000100000001', 'hex');
const films = new Map();

function unitsOf(bytes) {
  const units = bytes.toString('latin1').split('\0\0\x01').slice(1);
  return units.map((unit) => Buffer.from(unit.replace(/\0+$/, ''), 'latin1'));
}

function encode({ codec, rate, keyEvery, bFrames, seconds, openGop }) {
  const cwd = tempFolder();
  const frames = Math.round(rate * keyEvery);
  const common = `keyint=${frames}:min-keyint=${frames}:scenecut=0:bframes=${bFrames}:b-adapt=0:open-gop=${Number(openGop)}`;
  const encoder =
    codec === 'h264'
      ? `libx264 -threads 1 -x264-params ${common}`
      : `libx265 -x265-params ${common}:repeat-headers=1:info=0:pools=none:frame-threads=1:log-level=none`;
  const source = `color=s=64x64:r=${rate}:d=${seconds},format=yuv420p,geq=lum=20+T*${LEVELS_PER_SECOND}:cb=128:cr=128`;
  const args = `-v error -f lavfi -i ${source} -map 0 -preset ultrafast -qp 4 -c:v ${encoder} -f tee [f=${codec}]film|[f=framecrc]list`;
  execFileSync('ffmpeg', args.split(' '), { cwd });
  const film = readFileSync(join(cwd, 'film'));
  let at = 0;
  return readFileSync(join(cwd, 'list'), 'utf8')
    .match(/^0,.*/gm)
    .map((line) => {
      const [, , shown, , size] = line.split(',').map(Number);
      return { time: shown / rate, isKey: !line.includes('F='), units: unitsOf(film.subarray(at, (at += size))) };
    });
}

/** Its frames are in the order of decoding. */
function filmOf(given) {
  const kind = { codec: 'h264', rate: 5, keyEvery: 1, bFrames: 0, seconds: 24, openGop: false, ...given };
  const key = JSON.stringify(kind);
  if (!films.has(key)) films.set(key, { ...kind, frames: encode(kind) });
  return films.get(key);
}

/** The second of its film that a JPEG shows. */
const secondShownBy = (bytes) => ((jpeg.decode(bytes).data[1] * 219) / 255 - 4) / LEVELS_PER_SECOND;

/** RFC 6184 and 7798: a unit whole, or in fragments. */
function payloadsOf(unit, codec) {
  if (unit.length <= LARGEST_PAYLOAD) return [unit];
  const [head, type, skipped] =
    codec === 'h264' ? [[(unit[0] & 0xe0) | 28], unit[0] & 31, 1] : [[49 << 1, unit[1]], unit[0] >> 1, 2];
  const payloads = [];
  for (let at = skipped; at < unit.length; at += LARGEST_PAYLOAD) {
    const flags = (at === skipped ? 0x80 : 0) | (at + LARGEST_PAYLOAD >= unit.length ? 0x40 : 0);
    payloads.push(Buffer.concat([Buffer.of(...head, flags | type), unit.subarray(at, at + LARGEST_PAYLOAD)]));
  }
  return payloads;
}

const interleaved = (channel, bytes) =>
  Buffer.concat([Buffer.of(0x24, channel, bytes.length >> 8, bytes.length & 255), bytes]);
const tickOf = (time) => (FIRST_TICK + Math.round(time * CLOCK)) % 2 ** 32;

function sender(socket, codec, hasMarkers) {
  let sequence = 0;
  return (frames) => {
    for (const { time, units, loses } of frames) {
      const payloads = units.flatMap((unit) => payloadsOf(unit, codec));
      for (const [index, payload] of payloads.entries()) {
        const head = Buffer.of(0x80, hasMarkers && index === payloads.length - 1 ? 0xe0 : 0x60, ...Buffer.alloc(9), 1);
        head.writeUInt16BE(++sequence & 0xffff, 2);
        head.writeUInt32BE(tickOf(time), 4);
        if (!loses?.(index, payloads.length)) socket.write(interleaved(0, Buffer.concat([head, payload])));
      }
    }
  };
}

function descriptionOf({ codec, frames }, announcesSets) {
  const set = (type) =>
    frames[0].units.find(([first]) => (codec === 'h264' ? first & 31 : first >> 1) === type).toString('base64');
  const sets =
    codec === 'h264'
      ? `packetization-mode=1;sprop-parameter-sets=${set(7)},${set(8)}`
      : `sprop-vps=${set(32)};sprop-sps=${set(33)};sprop-pps=${set(34)}`;
  const media = `m=video 0 RTP/AVP 96\r\na=rtpmap:96 ${codec === 'h264' ? 'H264' : 'H265'}/${CLOCK}\r\na=control:video`;
  return `v=0\r\no=- 0 0 IN IP4 127.0.0.1\r\ns=x\r\nt=0 0\r\n${media}\r\n${announcesSets ? `a=fmtp:96 ${sets}\r\n` : ''}`;
}

const ENDINGS = {
  closes: (socket) => socket.end(),
  'says goodbye': (socket) => socket.write(interleaved(1, BYE)),
  pauses: () => {},
};

/**
 * Each stream begins at second `from` of the film (or `from(query)`), and lasts as long as was asked. `edit` changes its frames, `play`
 * takes over sending them, and `refuse` may give a status for a request. `streams` lists the queries that were played.
 * A frame's `loses(index, count)` says which of its packets do not arrive.
 */
async function startRecorder(film, script = {}) {
  const { from: begin = 0, ending = 'closes', edit = (frames) => frames, refuse = () => undefined, play } = script;
  const { announcesSets = true, hasMarkers = true, rtpTime: toldTime } = script;
  const [streams, requests, sockets] = [[], [], []];
  const server = createServer((socket) => {
    let query;
    sockets.push(socket.on('error', () => {}));
    socket.on('data', (bytes) => {
      const request = bytes.toString('latin1');
      const [, method, address] = /^([A-Z_]+) (\S+) RTSP/.exec(request) ?? [];
      if (!method || socket.writableEnded) return;
      requests.push(request);
      query ??= Object.fromEntries(new URL(address).searchParams);
      const reply = (status, header, body = '') =>
        socket.write(
          `RTSP/1.0 ${status} X\r\n${/CSeq.*/.exec(request)[0]}\r\nSession: 1\r\n${header}\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
        );
      const status = refuse({ method, query, request });
      if (status) reply(status, 'WWW-Authenticate: Basic realm="x"');
      else if (method === 'DESCRIBE') reply(200, 'Content-Type: application/sdp', descriptionOf(film, announcesSets));
      else if (method === 'SETUP') reply(200, 'Transport: RTP/AVP/TCP;unicast;interleaved=0-1');
      else if (method !== 'PLAY') reply(200, 'Server: scripted');
      else {
        streams.push(query);
        const from = typeof begin === 'function' ? begin(query) : begin;
        const rtpTime = toldTime === undefined ? tickOf(from) : toldTime;
        reply(200, rtpTime === null ? 'Server: scripted' : `RTP-Info: url=video;seq=1;rtptime=${rtpTime}`);
        const to = query.End ? from + (Date.parse(`${query.End}Z`) - Date.parse(`${query.Start}Z`)) / 1000 : Infinity;
        const first = film.frames.findIndex(({ time }) => Math.abs(time - from) < 0.5 / film.rate);
        const last = film.frames.findLastIndex(({ time }) => time < to);
        const [frames, send] = [
          edit(film.frames.slice(first, last + 1), query),
          sender(socket, film.codec, hasMarkers),
        ];
        if (play) return void play({ frames, send, socket, query });
        send(frames);
        ENDINGS[ending](socket);
      }
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { rtspHost: `127.0.0.1:${server.address().port}`, streams, requests, sockets };
}

module.exports = { ENDINGS: Object.keys(ENDINGS), filmOf, secondShownBy, startRecorder };
