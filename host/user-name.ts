import { isRecord } from '../src/common/records';
import { excerpt } from '../src/common/wording';

/** Of Node-RED's user object only the name, since the rest may hold a token. */
export function userNameOf(user: unknown): string | undefined {
  const name = isRecord(user) ? (user.username ?? user.name ?? user.id) : user;
  return typeof name === 'string' || typeof name === 'number' ? excerpt(String(name)) : undefined;
}
