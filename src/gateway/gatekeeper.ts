import { isDeepStrictEqual } from 'node:util';
import { GeviError } from '../common/errors';
import { quoted } from '../common/wording';
import { CallError } from '../links/remote/call-error';
import { REFUSALS } from '../links/remote/texts';
import { ACCESS_TEXTS } from './access-texts';
import { CredentialFile, type CredentialListener } from './credential-file';
import type { Grant } from './access';
import { LoginThrottle } from './login-throttle';
import { Sessions, type Claims, type Issued } from './sessions';
import { findToken, TOKENS, type StoredToken } from './tokens';
import { isPasswordOf, USERS, type User } from './users';

const LOCAL_USER: Grant = { name: 'local', role: 'administrator' };

export interface Identity {
  grant: Grant;
  /** Of a user's login. */
  claims?: Claims;
  /** Throws if its rights have ended or changed since. */
  recheck: () => void;
}

function identityOf(grantNow: () => Grant, claims?: Claims): Identity {
  const unexpired = (): Grant => {
    const grant = grantNow();
    if (grant.expires === undefined || Date.parse(grant.expires) > Date.now()) return grant;
    throw new CallError('UNAUTHENTICATED', REFUSALS.expiredToken({ name: quoted(grant.name) }));
  };
  const grant = unexpired();
  const recheck = (): void => {
    if (!isDeepStrictEqual(unexpired(), grant)) throw new CallError('FORBIDDEN', REFUSALS.changedToken());
  };
  return { grant, claims, recheck };
}

/**
 * A client that knows only user and password gives its token as the password. No Basic challenge is ever sent, so that
 * no browser asks for a token and then adds it to other pages' requests.
 */
function tokenIn(authorization: string): string | undefined {
  const [, scheme = '', value] = /^(Bearer|Basic) +(\S+)$/i.exec(authorization) ?? [];
  if (value === undefined || scheme.toLowerCase() === 'bearer') return value;
  return /^[^:]*:\s*(\S+)\s*$/.exec(Buffer.from(value, 'base64').toString())?.[1];
}

/** Tells who is calling, the same way on every port. */
export class Gatekeeper {
  private readonly tokens: CredentialFile<StoredToken> | undefined;
  private readonly logins: { users: CredentialFile<User>; sessions: Sessions } | undefined;
  private readonly throttle = new LoginThrottle();

  constructor({ tokenFile, userFile }: { tokenFile?: string; userFile?: string }, listener: CredentialListener) {
    this.tokens = tokenFile === undefined ? undefined : new CredentialFile(tokenFile, TOKENS, listener);
    const users = userFile === undefined ? undefined : new CredentialFile(userFile, USERS, listener);
    this.logins = users && { users, sessions: new Sessions(users) };
  }

  /** Without tokens and users, everyone may do everything. */
  get isOpen(): boolean {
    return !this.tokens && !this.logins;
  }

  get knowsAnyone(): boolean {
    return [this.tokens, this.logins?.users].some((file) => file?.entries.length);
  }

  get sessions(): Sessions {
    return this.requireLogins().sessions;
  }

  /** `authorization` is the header or metadata of that name. */
  async identify(authorization: unknown): Promise<Identity> {
    const { tokens, logins } = this;
    if (this.isOpen) return identityOf(() => LOCAL_USER);
    const token = typeof authorization === 'string' ? tokenIn(authorization) : undefined;
    if (token === undefined) throw new CallError('UNAUTHENTICATED', REFUSALS.noToken());
    if (logins && token.includes('.')) {
      const claims = await logins.sessions.verify(token);
      const grantNow = (): Grant => {
        const { name, role, cameras, expires } = logins.sessions.userOf(claims);
        return { name, role, cameras, expires };
      };
      return identityOf(grantNow, claims);
    }
    return identityOf(() => {
      const grant = findToken(tokens?.entries ?? [], token);
      if (grant) return grant;
      throw new CallError('UNAUTHENTICATED', REFUSALS.unknownToken());
    });
  }

  hasUser(name: string): boolean {
    return this.logins?.users.entries.some((user) => user.name === name) ?? false;
  }

  async logIn(address: string, name: string, password: string): Promise<Issued> {
    const { users, sessions } = this.requireLogins();
    const user = users.entries.find((each) => each.name === name);
    // Failures count against one password, so a new one lets a user who has locked themselves out in again.
    const guessed = `${name} ${user?.scrypt.salt ?? ''}`;
    if ((await this.throttle.attempt(address, guessed, () => isPasswordOf(user, password))) && user)
      return sessions.open(user);
    throw new GeviError('UNAUTHENTICATED', ACCESS_TEXTS.wrongLogin());
  }

  private requireLogins(): NonNullable<Gatekeeper['logins']> {
    if (this.logins) return this.logins;
    throw new GeviError('NOT_SUPPORTED', ACCESS_TEXTS.noUsers());
  }
}
