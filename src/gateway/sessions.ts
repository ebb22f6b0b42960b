import { randomBytes, randomUUID } from 'node:crypto';
import { BoundedMap, getOrCreate } from '../common/collections';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { ACCESS_TEXTS } from './access-texts';
import type { CredentialFile } from './credential-file';
import { hashOf, newSecret } from './tokens';
import type { User } from './users';

export const ACCESS_SECONDS = 3600;
const REFRESH_MS = 7 * 24 * 3600_000;
/** A program that logs in for each request ends only its own user's oldest sessions. */
const SESSIONS_PER_USER = 1000;
const SPENT_KEPT = 10;

interface Session {
  /** Of the password that it was opened with. */
  salt: string;
  refreshHash: string;
  spent: string[];
  refreshedAt: number;
}

/** Whose session an access token belongs to, and until when it is good. */
export interface Claims {
  userId: string;
  sessionId: string;
  expires: number;
}

export interface Issued {
  accessToken: string;
  refreshToken: string;
  user: User;
}

const denied = (problem: Message): GeviError =>
  new GeviError('UNAUTHENTICATED', problem.and(ACCESS_TEXTS.logInAgain()));

/** The logins of one run. Key and sessions are in memory only, so no restart brings back one that was ended. */
export class Sessions {
  private readonly key = randomBytes(32);
  private readonly byUser = new Map<string, BoundedMap<string, Session>>();

  constructor(private readonly users: CredentialFile<User>) {}

  open(user: User): Promise<Issued> {
    return this.issue(user, randomUUID(), []);
  }

  /** A token that comes a second time has been copied, so that ends the session. */
  refresh(refreshToken: string): Promise<Issued> {
    const [sessionId = '', secret = ''] = refreshToken.split('.');
    const [userId = ''] = [...this.byUser].find(([, sessions]) => sessions.has(sessionId)) ?? [];
    const { user, session } = this.find({ userId, sessionId });
    const hash = hashOf(secret).toString('hex');
    if (session.spent.includes(hash)) this.end({ userId, sessionId });
    if (hash !== session.refreshHash) throw denied(ACCESS_TEXTS.badRefreshToken());
    if (performance.now() - session.refreshedAt > REFRESH_MS) throw denied(ACCESS_TEXTS.expiredRefreshToken());
    return this.issue(user, sessionId, [...session.spent, hash].slice(-SPENT_KEPT));
  }

  end({ userId, sessionId }: Omit<Claims, 'expires'>): void {
    this.byUser.get(userId)?.delete(sessionId);
  }

  async verify(accessToken: string): Promise<Claims> {
    const { jwtVerify, errors } = await import('jose');
    try {
      const { sub = '', sid, exp = 0 } = (await jwtVerify(accessToken, this.key, { algorithms: ['HS256'] })).payload;
      return { userId: sub, sessionId: String(sid), expires: exp * 1000 };
    } catch (error) {
      throw denied(
        error instanceof errors.JWTExpired ? ACCESS_TEXTS.expiredAccessToken() : ACCESS_TEXTS.foreignAccessToken(),
      );
    }
  }

  /** As the file has the user now. */
  userOf(claims: Claims): User {
    if (Date.now() >= claims.expires) throw denied(ACCESS_TEXTS.expiredAccessToken());
    return this.find(claims).user;
  }

  private find({ userId, sessionId }: Omit<Claims, 'expires'>): { user: User; session: Session } {
    const [user, session] = [
      this.users.entries.find(({ id }) => id === userId),
      this.byUser.get(userId)?.get(sessionId),
    ];
    if (user && session?.salt === user.scrypt.salt) return { user, session };
    throw denied(ACCESS_TEXTS.sessionEnded());
  }

  private async issue(user: User, sessionId: string, spent: string[]): Promise<Issued> {
    const secret = newSecret();
    const session = {
      salt: user.scrypt.salt,
      refreshHash: hashOf(secret).toString('hex'),
      spent,
      refreshedAt: performance.now(),
    };
    getOrCreate(this.byUser, user.id, () => new BoundedMap(SESSIONS_PER_USER)).set(sessionId, session);
    const { SignJWT } = await import('jose');
    const accessToken = await new SignJWT({ sid: sessionId, username: user.name, role: user.role })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setSubject(user.id)
      .setJti(randomUUID())
      .setIssuedAt()
      .setExpirationTime(`${ACCESS_SECONDS}s`)
      .sign(this.key);
    return { accessToken, refreshToken: `${sessionId}.${secret}`, user };
  }
}
