// The settings of a real link that hold for its substitute too.
import type { Dialect } from '../../actions/format';
import { matchesPattern, parseNamePatterns } from '../../actions/name-patterns';
import type { ActionLine } from '../../actions/types';
import { GeviError } from '../../common/errors';
import { camerasOf, isWithin } from '../../actions/camera-limit';
import { formatAddress, isSdkPort } from '../../links/address';
import { readPairSettings } from '../../links/pair/settings';
import { TEXTS as PAIR_TEXTS } from '../../links/pair/texts';
import { readRemoteSettings } from '../../links/remote/settings';
import { readCommonSettings, readTelnetSettings } from '../../links/settings';

/** Throws for settings with which the real link could not be made. */
export function checkAddresses(config: unknown): void {
  const { transport } = readCommonSettings(config);
  if (transport === 'simulator') return;
  const addressOf = (each: unknown): string =>
    formatAddress(transport === 'telnet' ? readTelnetSettings(each) : readRemoteSettings(each, {})).toLowerCase();
  const [address, pair] = [addressOf(config), readPairSettings(config)];
  if (pair && addressOf(pair.standbyConfig) === address)
    throw new GeviError('BAD_SETTINGS', PAIR_TEXTS.sameAddress({ address }));
}

/** A port of the server, or of its standby, on which the real link would get no answer. */
export function sdkPortOf(config: unknown): number | undefined {
  if (readCommonSettings(config).transport !== 'telnet') return undefined;
  const pair = readPairSettings(config);
  return [config, ...(pair ? [pair.standbyConfig] : [])].map((each) => readTelnetSettings(each).port).find(isSdkPort);
}

/** Whether a gateway would pass an action on to this server node. */
export function gatewayFilter(config: unknown, dialect: Dialect): (action: ActionLine) => boolean {
  const { hearActions, hearCameras } = readRemoteSettings(config, {});
  const patterns = parseNamePatterns(hearActions);
  return (action) =>
    patterns.some((pattern) => matchesPattern(action.name.toLowerCase(), pattern)) &&
    (hearCameras.length === 0 || isWithin(hearCameras, camerasOf(action, dialect)));
}
