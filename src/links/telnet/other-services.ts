// A wrong port often belongs to another service, which gives itself away with its first bytes.

const FIRST_BYTES: [protocol: string, start: RegExp][] = [
  ['HTTP', /^(?:HTTP\/\d|<!doctype html|<html)/i],
  ['RTSP', /^RTSP\/\d/],
  ['SSH', /^SSH-\d/],
  ['SMTP', /^220[ -].*SMTP/i],
  ['FTP', /^220[ -].*FTP/i],
  ['VNC', /^RFB \d/],
];
const TLS_ALERT = Buffer.from([0x15, 0x03]);
/** After its length. */
const HTTP2_SETTINGS = Buffer.from([4, 0, 0, 0, 0, 0]);

export function otherServiceIn(bytes: Buffer): string | undefined {
  if (bytes.subarray(0, 2).equals(TLS_ALERT)) return 'TLS';
  if (bytes[0] === 0 && bytes.subarray(3, 9).equals(HTTP2_SETTINGS)) return 'gRPC';
  const start = bytes.toString('latin1', 0, 200);
  return FIRST_BYTES.find(([, pattern]) => pattern.test(start))?.[0];
}
