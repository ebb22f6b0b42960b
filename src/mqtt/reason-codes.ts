import type { EventEmitter } from 'node:events';
import type { ErrorCode } from '../common/errors';
import { defineTexts, type Message } from '../common/messages';

const TEXTS = defineTexts('mqtt.reasons', {
  notAuthorized: { en: 'not authorized', de: 'nicht berechtigt' },
  busy: { en: 'it is busy', de: 'er ist ausgelastet' },
  shuttingDown: { en: 'it is shutting down', de: 'er wird beendet' },
  takenOver: { en: 'another client has the same id', de: 'ein anderer Client hat dieselbe ID' },
  badTopic: { en: 'it does not take such a topic', de: 'ein solches Topic nimmt er nicht an' },
  tooLarge: { en: 'the message is too large', de: 'die Nachricht ist zu groß' },
  tooFast: { en: 'too many messages in a short time', de: 'zu viele Nachrichten in kurzer Zeit' },
  quota: { en: 'a quota is used up', de: 'ein Kontingent ist erschöpft' },
  badPayload: { en: 'it does not take such a payload', de: 'einen solchen Inhalt nimmt er nicht an' },
  noRetain: {
    en: 'it keeps no retained messages, which the states need',
    de: 'er speichert keine Retained-Nachrichten, die für die Zustände nötig sind',
  },
  noQos: { en: 'it does not offer QoS 1, which is needed', de: 'er bietet das nötige QoS 1 nicht an' },
  other: { en: 'reason code 0x{code}', de: 'Reason Code 0x{code}' },
});

/** Reason codes of MQTT 5. */
export const REASON = { firstFailure: 0x80, notAuthorized: 0x87, tooLarge: 0x95, noRetain: 0x9a, noQos: 0x9b };

const MEANINGS: Record<number, [ErrorCode, () => Message] | undefined> = {
  [REASON.notAuthorized]: ['FORBIDDEN', TEXTS.notAuthorized],
  0x89: ['REFUSED', TEXTS.busy],
  0x8b: ['REFUSED', TEXTS.shuttingDown],
  0x8e: ['REFUSED', TEXTS.takenOver],
  0x90: ['FORBIDDEN', TEXTS.badTopic],
  [REASON.tooLarge]: ['LIMIT_EXCEEDED', TEXTS.tooLarge],
  0x96: ['REFUSED', TEXTS.tooFast],
  0x97: ['REFUSED', TEXTS.quota],
  0x99: ['FORBIDDEN', TEXTS.badPayload],
  [REASON.noRetain]: ['NOT_SUPPORTED', TEXTS.noRetain],
  [REASON.noQos]: ['NOT_SUPPORTED', TEXTS.noQos],
};

/** `REFUSED` is what may pass by itself. */
export function meaningOf(reason: number): { code: ErrorCode; cause: Message } {
  const [code = 'REFUSED', text] = MEANINGS[reason] ?? [];
  return { code, cause: text?.() ?? TEXTS.other({ code: reason.toString(16) }) };
}

const PUBACK = 0x40;

/**
 * Mosquitto answers a message over its `message_size_limit` with 0x95, which MQTT 5 does not allow in a PUBACK, and
 * MQTT.js then drops the connection. So each failure code is replaced by 0x80 before its parser sees it.
 * Returns the true codes by message id.
 */
export function interceptRefusals(stream: Pick<EventEmitter, 'prependListener'>): Map<number, number> {
  const reasons = new Map<number, number>();
  let part: 'type' | 'length' | 'body' = 'type';
  let [type, length, shift, position, id] = [0, 0, 0, 0, 0];
  stream.prependListener('data', (chunk: Buffer) => {
    for (let at = 0; at < chunk.length;) {
      const byte = chunk.readUInt8(at);
      let taken = 1;
      if (part === 'type') [part, type, length, shift, position, id] = ['length', byte, 0, 0, 0, 0];
      else if (part === 'length') {
        length += (byte & 0x7f) * 2 ** shift;
        shift += 7;
        if (byte < 0x80) part = length > 0 ? 'body' : 'type';
      } else {
        if (type !== PUBACK || position > 2) taken = Math.min(length - position, chunk.length - at);
        else if (position < 2) id = id * 256 + byte;
        else if (byte >= REASON.firstFailure) {
          reasons.set(id, byte);
          chunk[at] = REASON.firstFailure;
        }
        position += taken;
        if (position === length) part = 'type';
      }
      at += taken;
    }
  });
  return reasons;
}
