import { GeviError } from '../../common/errors';
import { defineTexts } from '../../common/messages';
import type { Link } from '../link';

const QUIET_MS = 60_000;

const TEXTS = defineTexts('links.pair.watch', {
  standbyDown: {
    en: 'The standby {address} is down: {problem}. The primary works, but no server can take over.',
    de: 'Der Standby-Server {address} ist ausgefallen: {problem}. Der Primärserver arbeitet, aber kein Server kann übernehmen.',
  },
  primaryDown: {
    en: 'The primary {address} is down: {problem}. The standby is in charge, and no other server can take over.',
    de: 'Der Primärserver {address} ist ausgefallen: {problem}. Der Standby-Server ist aktiv, und kein weiterer kann übernehmen.',
  },
});

/** Reports each outage of the server that is not in charge, since no command shows it. At most once a minute. */
export function watchStandby(link: Link, report: (error: GeviError) => void): void {
  let reported: string | undefined;
  let quiet: { address: string; timer: NodeJS.Timeout } | undefined;
  const endQuiet = (): void => {
    clearTimeout(quiet?.timer);
    quiet = undefined;
  };
  const check = (): void => {
    const { standby, active, state } = link;
    if (state === 'closed') endQuiet();
    if (state === 'closed' || standby?.state === 'connected') reported = undefined;
    if (state !== 'connected' || standby?.state !== 'disconnected') return;
    const { address, problem = '' } = standby;
    if (address === reported || address === quiet?.address) return;
    endQuiet();
    const recheck = (): void => {
      endQuiet();
      check();
    };
    [reported, quiet] = [address, { address, timer: setTimeout(recheck, QUIET_MS).unref() }];
    const text = active === 'standby' ? TEXTS.primaryDown : TEXTS.standbyDown;
    report(new GeviError('LINK_DOWN', text({ address, problem })));
  };
  link.on('standby', check).on('state', check);
}
