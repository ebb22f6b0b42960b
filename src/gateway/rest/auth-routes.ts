import { z } from 'zod';
import { asGeviError, GeviError } from '../../common/errors';
import { markAudited } from '../../site/audit';
import type { Cause } from '../../site/traffic';
import { auditRefusal, type GatewayContext } from '../context';
import { ACCESS_ROLES } from '../access';
import { TooManyLogins } from '../login-throttle';
import { ACCESS_SECONDS, type Issued } from '../sessions';
import { LONGEST_PASSWORD } from '../users';
import { API, route, type Route } from './route';
import { REST_TEXTS } from './texts';

const userReply = z.object({
  id: z.string(),
  username: z.string(),
  role: z.enum(ACCESS_ROLES),
  cameras: z.array(z.int()).nullable(),
});
const tokensReply = z.object({
  access_token: z.string(),
  refresh_token: z.string(),
  token_type: z.literal('bearer'),
  expires_in: z.int(),
  user: userReply,
});

function tokensOf({
  accessToken,
  refreshToken,
  user: { id, name, role, cameras },
}: Issued): z.infer<typeof tokensReply> {
  return {
    access_token: accessToken,
    refresh_token: refreshToken,
    token_type: 'bearer',
    expires_in: ACCESS_SECONDS,
    user: { id, username: name, role, cameras: cameras ?? null },
  };
}

export function authRoutes(context: GatewayContext): Route[] {
  const { gatekeeper, site } = context;
  const audit = (action: string, cause: Cause): void =>
    site.audit.note({ action, target: site.settings.name, detail: '' }, cause, 'confirmed');
  return [
    route({
      id: 'login',
      method: 'POST',
      path: `${API}/auth/login`,
      role: 'anyone',
      isCompatible: true,
      summary: 'Log in, for an access token that lasts an hour',
      body: z.object({ username: z.string().max(100), password: z.string().max(LONGEST_PASSWORD) }),
      reply: tokensReply,
      async answer({ body: { username, password }, caller, address }) {
        // A name that is no user's may be a password in the wrong field.
        const cause = { ...caller.cause, user: gatekeeper.hasUser(username) ? username : undefined };
        try {
          const issued = await gatekeeper.logIn(address, username, password);
          audit('login', cause);
          return tokensOf(issued);
        } catch (thrown) {
          const error = asGeviError(thrown);
          if (!(error instanceof TooManyLogins) || error.isFirst) auditRefusal(context, 'login', cause, error);
          markAudited(error);
          throw error;
        }
      },
    }),
    route({
      id: 'refresh',
      method: 'POST',
      path: `${API}/auth/refresh`,
      role: 'anyone',
      summary: 'Trade a refresh token, once, for new tokens',
      body: z.object({ refresh_token: z.string().max(200) }),
      reply: tokensReply,
      answer: async ({ body }) => tokensOf(await gatekeeper.sessions.refresh(body.refresh_token)),
    }),
    route({
      id: 'logout',
      method: 'POST',
      path: `${API}/auth/logout`,
      role: 'viewer',
      isCompatible: true,
      summary: 'End this login, with its tokens and its event sockets',
      reply: z.object({ message: z.string() }),
      answer({ caller: { claims, cause } }) {
        if (!claims) throw new GeviError('BAD_INPUT', REST_TEXTS.noLogin());
        gatekeeper.sessions.end(claims);
        audit('logout', cause);
        return { message: 'Logged out.' };
      },
    }),
    route({
      id: 'me',
      method: 'GET',
      path: `${API}/auth/me`,
      role: 'viewer',
      isCompatible: true,
      summary: 'Who is calling',
      reply: userReply,
      answer: ({ caller: { grant, claims } }) => ({
        id: claims?.userId ?? grant.name,
        username: grant.name,
        role: grant.role,
        cameras: grant.cameras ?? null,
      }),
    }),
  ];
}
