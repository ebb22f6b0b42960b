// Basic and Digest (RFC 7617 and 7616), which HTTP and RTSP share.
import { createHash, randomBytes } from 'node:crypto';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { LoginGuard } from './login-guard';
import { SOURCE_TEXTS } from './texts';

export interface Login {
  user: string;
  password: string;
}

interface Challenge {
  scheme: string;
  params: Map<string, string>;
}

const LOGIN_IN_QUERY = /[?&]\w*(pass|pwd)\w*=/i;

/** From the strongest. */
const HASHES = new Map([
  ['SHA-512-256', 'sha512-256'],
  ['SHA-256', 'sha256'],
  ['MD5', 'md5'],
]);

function readChallenges(header: string): Challenge[] {
  const challenges: Challenge[] = [];
  for (const [, name = '', quoted, bare] of header.matchAll(
    /([\w*-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g,
  )) {
    const value = quoted?.replace(/\\(.)/g, '$1') ?? bare;
    if (value === undefined) challenges.push({ scheme: name.toLowerCase(), params: new Map() });
    else challenges.at(-1)?.params.set(name.toLowerCase(), value);
  }
  return challenges;
}

const hashNameOf = ({ params }: Challenge): string =>
  (params.get('algorithm') ?? 'MD5').toUpperCase().replace(/-SESS$/, '');
const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
/** A header holds one byte per character. */
const asUtf8Bytes = (text: string): string => Buffer.from(text).toString('latin1');

function digest(challenge: Challenge, login: Login, method: string, uri: string, count: number): string {
  const { realm = '', nonce = '', opaque, algorithm, qop: offered } = Object.fromEntries(challenge.params);
  const hash = (...parts: string[]): string =>
    createHash(HASHES.get(hashNameOf(challenge)) ?? 'md5')
      .update(parts.join(':'), 'latin1')
      .digest('hex');
  const [user, password] = [asUtf8Bytes(login.user), asUtf8Bytes(login.password)];
  const [nc, cnonce] = [count.toString(16).padStart(8, '0'), randomBytes(8).toString('hex')];
  const qop = offered && (/auth(?!-)/i.test(offered) ? 'auth' : 'auth-int');
  const plain = hash(user, realm, password);
  const secret = /-sess$/i.test(algorithm ?? '') ? hash(plain, nonce, cnonce) : plain;
  const request = qop === 'auth-int' ? hash(method, uri, hash('')) : hash(method, uri);
  const response = qop ? hash(secret, nonce, nc, cnonce, qop, request) : hash(secret, nonce, request);
  const quoted = Object.entries({ username: user, realm, nonce, uri, response, opaque, cnonce: qop && cnonce });
  return `Digest ${[
    ...quoted.flatMap(([name, value]) => (value === undefined ? [] : `${name}=${quote(value)}`)),
    ...(algorithm ? [`algorithm=${algorithm}`] : []),
    ...(qop ? [`qop=${qop}`, `nc=${nc}`] : []),
  ].join(', ')}`;
}

/** Answers one peer's demands for a login. Nothing is sent before it asks, and Digest goes before Basic. */
export class LoginExchange {
  private challenge: Challenge | undefined;
  private count = 0;
  private refusals = 0;
  private readonly login: Login | undefined;
  private readonly guard: LoginGuard;

  /** `address` tells one camera of the peer from another. It throws while a refused login rests. */
  constructor(
    { login, isTest }: { login?: Login; isTest?: boolean },
    private readonly peer: string,
    private readonly address: string,
  ) {
    this.login = login;
    this.guard = new LoginGuard(login, peer, address, isTest);
  }

  /** The value of the Authorization header. */
  answer(method: string, uri: string): string | undefined {
    const { login, challenge } = this;
    if (!login || !challenge) return undefined;
    return challenge.scheme === 'digest'
      ? digest(challenge, login, method, uri, ++this.count)
      : `Basic ${Buffer.from(`${login.user}:${login.password}`).toString('base64')}`;
  }

  accepted(): void {
    this.refusals = 0;
    if (this.challenge) this.guard.accepted();
  }

  /** Some cameras answer a wrong password, or a locked account, with 403. */
  forbidden(problem: Message): void {
    if (this.challenge) this.guard.refused(problem);
  }

  end(): void {
    this.guard.end();
  }

  /** Takes the WWW-Authenticate headers of a 401. It fails unless the request is worth repeating. */
  async challenged(header: string): Promise<void> {
    const offered = readChallenges(header);
    const digests = [...HASHES.keys()].flatMap((name) =>
      offered.filter((each) => each.scheme === 'digest' && hashNameOf(each) === name),
    );
    const challenge = digests[0] ?? offered.find(({ scheme }) => scheme === 'basic');
    const tries = challenge?.params.get('stale')?.toLowerCase() === 'true' ? 2 : 1;
    const { peer } = this;
    if (!this.login) throw this.refusal(SOURCE_TEXTS.needsLogin({ peer }), LOGIN_IN_QUERY.test(this.address));
    if (this.refusals++ >= tries) throw this.refusal(SOURCE_TEXTS.refusedLogin({ peer }), true);
    if (!challenge) throw this.refusal(SOURCE_TEXTS.unknownLogin({ peer }), false);
    if (!this.challenge) await this.guard.admit();
    [this.challenge, this.count] = [challenge, 0];
  }

  private refusal(problem: Message, wasTried: boolean): GeviError {
    if (wasTried) this.guard.refused(problem);
    return new GeviError('UNAUTHENTICATED', problem);
  }
}
