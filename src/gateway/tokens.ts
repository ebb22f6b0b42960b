import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import { CredentialFormat } from './credential-file';
import { grantSchema, type Grant } from './access';

const tokenSchema = grantSchema.safeExtend({ created: z.iso.datetime(), sha256: z.string().regex(/^[\da-f]{64}$/) });
export type StoredToken = z.infer<typeof tokenSchema>;

export const TOKENS = new CredentialFormat(
  'token',
  z
    .object({ format: z.literal('geviflow-tokens'), version: z.literal(1), tokens: z.array(tokenSchema) })
    .transform(({ tokens }) => tokens),
  ['sha256'],
);

export const newSecret = (): string => randomBytes(32).toString('base64url');

/** A secret is 256 random bits, so a plain hash is as safe as a slow one. */
export function hashOf(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}

/** Returns the token, which cannot be had again. */
export async function createToken(path: string, grant: Grant): Promise<string> {
  const token = `gevi_${newSecret()}`;
  await TOKENS.add(path, { ...grant, created: new Date().toISOString(), sha256: hashOf(token).toString('hex') });
  return token;
}

export function revokeToken(path: string, name: string): Promise<void> {
  return TOKENS.update(path, name, () => []);
}

/** Every stored hash is compared, each in constant time. */
export function findToken(tokens: readonly StoredToken[], token: string): Grant | undefined {
  const hash = hashOf(token);
  const [match] = tokens.filter(({ sha256 }) => timingSafeEqual(hash, Buffer.from(sha256, 'hex')));
  return match && { name: match.name, role: match.role, cameras: match.cameras, expires: match.expires };
}
