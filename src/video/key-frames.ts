// What an RTP payload says about its frame: RFC 6184 (H.264), 7798 (H.265) and 6416 (MPEG-4).

/** `parameters` are what a decoder needs before any frame. `recovery` marks a point from which a decoder catches up. */
export type Trait = 'key' | 'intraSlice' | 'recovery' | 'parameters' | undefined;

const START_OF_FRAGMENTS = 0x80;
const FIRST_SLICE = 0x80;
const MPEG4_FRAME = Buffer.of(0, 0, 1, 0xb6);

/** The units of an aggregation packet, each of which follows its length. */
function* unitsIn(payload: Buffer, from: number): Generator<Buffer> {
  for (let at = from; at + 2 < payload.length; at += 2 + payload.readUInt16BE(at))
    yield payload.subarray(at + 2, at + 2 + payload.readUInt16BE(at));
}

function h264Trait(header = 0, firstByte = 0): Trait {
  const type = header & 31;
  // 0x88 begins the first slice of a frame whose slices are all intra; 0xb0 says that of this slice alone.
  if (type === 5 || (type === 1 && firstByte === 0x88)) return 'key';
  if (type === 1 && firstByte >> 4 === 0xb) return 'intraSlice';
  if (type === 6 && firstByte === 6) return 'recovery';
  return type === 7 || type === 8 ? 'parameters' : undefined;
}

function h264Traits(payload: Buffer): Trait[] {
  const [header = 0, second = 0, third] = payload;
  if ((header & 31) === 24) return [...unitsIn(payload, 1)].map((unit) => h264Trait(unit[0], unit[1]));
  if ((header & 31) !== 28) return [h264Trait(header, second)];
  return [h264Trait(second, third)].filter((trait) => trait === 'parameters' || second & START_OF_FRAGMENTS);
}

function h265Trait(type: number): Trait {
  if (type >= 16 && type <= 21) return 'key';
  return type >= 32 && type <= 34 ? 'parameters' : undefined;
}

function h265Traits(payload: Buffer): Trait[] {
  const typeOf = ([header = 0]: Buffer): number => (header >> 1) & 63;
  if (typeOf(payload) === 48) return [...unitsIn(payload, 2)].map((unit) => h265Trait(typeOf(unit)));
  if (typeOf(payload) !== 49) return [h265Trait(typeOf(payload))];
  const fragment = payload[2] ?? 0;
  return [h265Trait(fragment & 63)].filter((trait) => trait === 'parameters' || fragment & START_OF_FRAGMENTS);
}

function mpeg4Traits(payload: Buffer): Trait[] {
  const at = payload.indexOf(MPEG4_FRAME);
  return at >= 0 && (payload[at + MPEG4_FRAME.length] ?? 0xff) >> 6 === 0 ? ['key'] : [];
}

/** `codec` is the name in the stream's description. In any other than these, such as JPEG, each frame is complete. */
export function traitsOf(codec: string, payload: Buffer): Trait[] {
  if (codec === 'H264') return h264Traits(payload);
  if (codec === 'H265') return h265Traits(payload);
  return codec === 'MP4V-ES' ? mpeg4Traits(payload) : ['key'];
}

function beginsH264(payload: Buffer): boolean {
  const [header = 0, second = 0, third = 0] = payload;
  if ((header & 31) === 24) return beginsH264(payload.subarray(3));
  if ((header & 31) === 28) return second >= START_OF_FRAGMENTS && ((second & 31) > 5 || third >= FIRST_SLICE);
  return (header & 31) > 5 || second >= FIRST_SLICE;
}

function beginsH265(payload: Buffer): boolean {
  const [header = 0, , third = 0, fourth = 0] = payload;
  const type = (header >> 1) & 63;
  if (type === 48) return beginsH265(payload.subarray(4));
  if (type === 49) return third >= START_OF_FRAGMENTS && ((third & 63) >= 32 || fourth >= FIRST_SLICE);
  return type >= 32 || third >= FIRST_SLICE;
}

/** Whether none of its frame's picture comes before this payload. JPEG (RFC 2435) needs no name in the description. */
export function beginsFrame(codec: string, payload: Buffer): boolean {
  if (codec === 'H264') return beginsH264(payload);
  if (codec === 'H265') return beginsH265(payload);
  if (codec === 'MP4V-ES') return payload.subarray(0, 3).equals(MPEG4_FRAME.subarray(0, 3));
  return payload.subarray(1, 4).every((offset) => offset === 0);
}
