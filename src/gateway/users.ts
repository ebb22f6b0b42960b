import { randomBytes, randomUUID, scrypt, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import { GeviError } from '../common/errors';
import { issue } from '../common/issues';
import { ACCESS_TEXTS } from './access-texts';
import { CredentialFormat } from './credential-file';
import { grantSchema, type Grant } from './access';

/** One of the settings that OWASP advises: 32 MB, three times over. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
const HASH_BYTES = 32;
const SHORTEST_PASSWORD = 8;
export const LONGEST_PASSWORD = 1000;

const passwordSchema = z.strictObject({
  N: z.literal([2 ** 14, 2 ** 15, 2 ** 16, 2 ** 17]),
  r: z.literal(8),
  p: z.int().min(1).max(10),
  salt: z.base64().min(16),
  hash: z.base64().length(44),
});
type Scrypt = z.infer<typeof passwordSchema>;

export const userGrantSchema = grantSchema.safeExtend({
  name: z.string().regex(/^[\w-]{3,50}$/, issue(ACCESS_TEXTS.expectedUserName())),
});
const userSchema = userGrantSchema.safeExtend({
  id: z.string().min(1),
  created: z.iso.datetime(),
  scrypt: passwordSchema,
});
export type User = z.infer<typeof userSchema>;

export const USERS = new CredentialFormat(
  'user',
  z
    .object({ format: z.literal('geviflow-users'), version: z.literal(1), users: z.array(userSchema) })
    .transform(({ users }) => users),
  ['name', 'id'],
);

function derive(password: string, { N, r, p, salt }: Omit<Scrypt, 'hash'>): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards differ in how they compose an umlaut.
    scrypt(
      password.normalize('NFKC'),
      Buffer.from(salt, 'base64'),
      HASH_BYTES,
      { N, r, p, maxmem: 256 * N * r },
      (error, hash) => (error ? reject(error) : resolve(hash)),
    );
  });
}

async function hashPassword(password: string): Promise<Scrypt> {
  if (password.length < SHORTEST_PASSWORD || password.length > LONGEST_PASSWORD)
    throw new GeviError('BAD_INPUT', ACCESS_TEXTS.passwordLength());
  const settings = { ...COST, r: 8 as const, salt: randomBytes(16).toString('base64') };
  return { ...settings, hash: (await derive(password, settings)).toString('base64') };
}

/** It takes as long for a user who does not exist. */
export async function isPasswordOf(user: User | undefined, password: string): Promise<boolean> {
  const hash = await derive(password, user?.scrypt ?? { ...COST, r: 8, salt: '' });
  return user !== undefined && timingSafeEqual(hash, Buffer.from(user.scrypt.hash, 'base64'));
}

export async function addUser(path: string, grant: Grant, password: string): Promise<void> {
  await USERS.add(path, {
    id: randomUUID(),
    ...grant,
    created: new Date().toISOString(),
    scrypt: await hashPassword(password),
  });
}

export async function changePassword(path: string, name: string, password: string): Promise<void> {
  const hashed = await hashPassword(password);
  await USERS.update(path, name, (user) => [{ ...user, scrypt: hashed }]);
}

export function removeUser(path: string, name: string): Promise<void> {
  return USERS.update(path, name, () => []);
}
