import { LIMITS } from '../common/limits';
import { readPayload } from '../common/payload';
import { isRecord } from '../common/records';

export interface MqttCommand {
  /** The sender's own, for the reply. */
  id?: string | number;
  payload: unknown;
}

/** Other systems send single values in JSON too, such as `"ON"` and `1.0`. */
function valueIn(bytes: Buffer): unknown {
  const payload = readPayload(bytes);
  try {
    return typeof payload === 'string' ? JSON.parse(payload) : payload;
  } catch {
    return payload;
  }
}

/** `{ value }` stands for its value. An id that would come back as another number is not given back. */
export function readCommand(bytes: Buffer): MqttCommand {
  const given = valueIn(bytes.subarray(0, LIMITS.lineBytes));
  if (!isRecord(given)) return { payload: given };
  const { id, ...fields } = given;
  const isKept = typeof id === 'string' || (typeof id === 'number' && Math.abs(id) <= Number.MAX_SAFE_INTEGER);
  return { id: isKept ? id : undefined, payload: Object.keys(fields).join() === 'value' ? fields.value : fields };
}
