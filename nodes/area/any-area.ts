import { GeviError } from '../../src/common/errors';
import { setting } from '../../src/common/messages';
import { carryOutArea, readNamedArea } from '../../src/control/commands/area';
import { frontOf } from '../common/front';
import { annotate } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { TEXTS } from './texts';

/** In place of a name: the node defines no area, and commands the one that each payload names. */
export const ANY_AREA = '*';

export function refuseRules(settings: { exitDelay: number; entryDelay: number; keySwitch?: unknown }): void {
  const name = (['exitDelay', 'entryDelay', 'keySwitch'] as const).find((each) => settings[each]);
  if (name) throw new GeviError('BAD_SETTINGS', TEXTS.needsOwnArea({ name: setting(name) }));
}

export function commandAnyArea(host: NodeHost): void {
  const [server, front] = [host.useServer(), frontOf(host)];
  host.onInput((msg) => {
    const change = carryOutArea(server.control, readNamedArea(msg.payload, front), host.causeOf(msg));
    if (!change) return undefined;
    const { name, state, by, reason = null, until } = change;
    Object.assign(msg, { topic: name, payload: state !== 'disarmed' });
    return annotate(msg, { server: server.name, area: name, state, by, reason, until });
  });
}
