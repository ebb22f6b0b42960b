import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { readPayload } from '../common/payload';
import { isRecord } from '../common/records';
import { repeatedKeys } from '../common/repeated-keys';
import { unwrapped } from '../control/commands/input';

export interface MqttCommand {
  /** The sender's own, for the reply. */
  id?: string | number;
  payload: unknown;
  warnings: Message[];
}

/** Other systems send single values in JSON too, such as `"ON"` and `1.0`. */
function valueIn(text: string): unknown {
  const payload = readPayload(text);
  try {
    return typeof payload === 'string' ? JSON.parse(payload) : payload;
  } catch {
    return payload;
  }
}

/** An id that would come back as another number is not given back. */
export function readCommand(bytes: Buffer): MqttCommand {
  const text = bytes.toString('utf8', 0, LIMITS.lineBytes);
  const given = valueIn(text);
  if (!isRecord(given)) return { payload: given, warnings: [] };
  const { id, ...fields } = given;
  const isKept = typeof id === 'string' || (typeof id === 'number' && Math.abs(id) <= Number.MAX_SAFE_INTEGER);
  return { id: isKept ? id : undefined, payload: unwrapped(fields), warnings: repeatedKeys(text) };
}
