import { systemCodeOf } from './errors';
import type { Message } from './messages';
import { PEER_TEXTS } from './texts';

const CAUSES: Record<string, () => Message> = {
  ECONNREFUSED: PEER_TEXTS.refused,
  ENOTFOUND: PEER_TEXTS.unknownHost,
  EAI_AGAIN: PEER_TEXTS.unknownHost,
  EHOSTUNREACH: PEER_TEXTS.unreachable,
  ENETUNREACH: PEER_TEXTS.unreachable,
  ECONNRESET: PEER_TEXTS.cut,
  EPIPE: PEER_TEXTS.cut,
  EPROTO: PEER_TEXTS.noTls,
  ERR_SSL_WRONG_VERSION_NUMBER: PEER_TEXTS.noTls,
};

/** What a peer did, to follow its name. Only the code of the error is used, since its message may quote a secret. */
export function connectionProblem(error: unknown): Message {
  const code = systemCodeOf(error);
  if (code === undefined) return PEER_TEXTS.failed({ code: PEER_TEXTS.noCause() });
  if (/CERT|SIGNATURE/.test(code) && !code.includes('ALERT')) return PEER_TEXTS.untrusted({ code });
  return CAUSES[code]?.() ?? (code.startsWith('HPE_') ? PEER_TEXTS.noHttp() : PEER_TEXTS.failed({ code }));
}
