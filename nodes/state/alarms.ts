import { isDeepStrictEqual } from 'node:util';
import type { Lasting, Tell } from '../../host/seat';
import type { AlarmSummary } from '../../src/control/alarms/state';
import { byUrgency } from '../../src/control/alarms/urgency';
import type { Control } from '../../src/control/control';
import { annotate, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import type { Server } from '../../host/server-node';
import { STATE_STATUS } from './texts';
import type { StateReceiver } from './watch';

/** Changes that come together give one list, so that a thousand doors do not give a thousand long lists. */
function watchAlarms(control: Control, tell: Tell<StateReceiver>): Lasting & { check(): void } {
  let turn: NodeJS.Immediate | undefined;
  const check = (): void => {
    turn ??= setImmediate(() => {
      turn = undefined;
      tell((node) => node.onAlarms?.());
    });
  };
  control.on('transition', check);
  control.alarms.on('listed', check).on('updated', check);
  return {
    isPassive: true,
    check,
    close() {
      clearImmediate(turn);
      control.off('transition', check);
      control.alarms.off('listed', check).off('updated', check);
    },
  };
}

/** Emits the running alarms when the node starts, when they change, and for any msg. */
export function emitAlarms(host: NodeHost, { control, name: server }: Server): (msg: Msg) => Msg[] {
  const running = (): AlarmSummary[] => byUrgency(control.alarms.summaries());
  const fill = (msg: Msg, alarms: AlarmSummary[]): Msg =>
    annotate(Object.assign(msg, { topic: server, payload: structuredClone(alarms) }), {
      server,
      kind: 'alarms',
      number: null,
      time: Date.now(),
      stale: false,
    });
  let last: AlarmSummary[] | undefined;
  const onAlarms = (): void => {
    const alarms = running();
    if (isDeepStrictEqual(alarms, last)) return;
    last = alarms;
    host.send(fill({}, alarms));
    host.status.showActivity(STATE_STATUS.running({ count: alarms.length }));
  };
  const receiver: StateReceiver = { kind: 'alarms', onAlarms };
  host.keep('alarms', receiver, (tell: Tell<StateReceiver>) => watchAlarms(control, tell)).check();
  return (msg) => [fill(msg, running())];
}
