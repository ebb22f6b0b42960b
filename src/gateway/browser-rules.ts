// What keeps a web page that a user happens to visit from reaching the gateway through their browser.
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { GeviError } from '../common/errors';
import { quoted } from '../common/wording';
import { hostOf } from '../links/address';
import { ACCESS_TEXTS } from './access-texts';

export interface BrowserRules {
  allowedOrigins: readonly string[];
  allowedHosts: readonly string[];
  /** Nobody has to log in. */
  isOpen: boolean;
}

/** Any other name may have been pointed at this machine by a page's own DNS server. */
function isSafeName(host: string, allowed: readonly string[]): boolean {
  const name = URL.canParse(`http://${host}`) ? hostOf(new URL(`http://${host}`)) : '';
  return name === 'localhost' || isIP(name) !== 0 || allowed.includes(name);
}

export function checkBrowser(
  headers: IncomingHttpHeaders,
  { allowedOrigins, allowedHosts, isOpen }: BrowserRules,
): void {
  const { origin, host = '' } = headers;
  const isSafe = isSafeName(host, allowedHosts);
  // A browser always names the host.
  if (isOpen && !isSafe && headers.host !== undefined)
    throw new GeviError('FORBIDDEN', ACCESS_TEXTS.unknownHost({ host: quoted(host) }));
  if (origin === undefined) {
    // A picture or a script in another site's page is fetched without an origin.
    const isEmbedded =
      /^(cross|same)-site$/.test(String(headers['sec-fetch-site'])) && headers['sec-fetch-dest'] !== 'document';
    if (isEmbedded) throw new GeviError('FORBIDDEN', ACCESS_TEXTS.embedded());
  } else if (!allowedOrigins.includes(origin) && !(isSafe && URL.canParse(origin) && new URL(origin).host === host))
    throw new GeviError('FORBIDDEN', ACCESS_TEXTS.unknownOrigin({ origin: quoted(origin) }));
}
