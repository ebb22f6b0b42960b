import { isDeepStrictEqual } from 'node:util';
import { nodeProblems } from '../../host/node-problems';
import type { Lasting, Tell } from '../../host/seat';
import { byUrgency } from '../../src/control/alarms/urgency';
import type { Control } from '../../src/control/control';
import { annotate, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import type { Server } from '../../host/server-node';
import { STATE_STATUS } from './texts';
import type { StateReceiver } from './watch';

export const LIST_KINDS = ['alarms', 'areas'] as const;
type ListKind = (typeof LIST_KINDS)[number];
export const isListKind = (kind: string): kind is ListKind => LIST_KINDS.some((each) => each === kind);

const LISTS = {
  alarms: { read: ({ alarms }: Control) => byUrgency(alarms.summaries()), status: STATE_STATUS.running },
  areas: { read: ({ areas }: Control) => areas.summaries(), status: STATE_STATUS.areas },
};

/** Each with its node's name, and the area that it leaves a gap in, as the list of areas spells it. */
function bypassesOf({ alarms, areas }: Control): object[] {
  return alarms.bypasses().map((bypass) => {
    const { area, nodeName } = alarms.summary(bypass.id) ?? {};
    return {
      ...bypass,
      ...(nodeName && { nodeName }),
      area: area === undefined ? null : (areas.summary(area)?.name ?? area),
    };
  });
}

/** Changes that come together give one list, so that a thousand doors do not give a thousand long lists. */
function watchLists(control: Control, tell: Tell<StateReceiver>): Lasting & { check(): void } {
  let turn: NodeJS.Immediate | undefined;
  const check = (): void => {
    turn ??= setImmediate(() => {
      turn = undefined;
      tell((node) => node.onList?.());
    });
  };
  control.on('transition', check);
  control.alarms.on('listed', check).on('updated', check);
  control.areas.on('listed', check);
  nodeProblems.on('changed', check);
  return {
    isPassive: true,
    check,
    close() {
      clearImmediate(turn);
      control.off('transition', check);
      control.alarms.off('listed', check).off('updated', check);
      control.areas.off('listed', check);
      nodeProblems.off('changed', check);
    },
  };
}

/** Emits the running alarms or the areas when the node starts, when they change, and for any msg. */
export function emitList(host: NodeHost, { id, control, name: server }: Server, kind: ListKind): (msg: Msg) => Msg[] {
  const { read, status } = LISTS[kind];
  const gaps = (): object => ({
    problems: nodeProblems.of(id),
    ...(kind === 'areas' && { bypassed: bypassesOf(control) }),
  });
  const fill = (msg: Msg, list: object[]): Msg =>
    annotate(Object.assign(msg, { topic: server, payload: structuredClone(list) }), {
      server,
      kind,
      number: null,
      time: Date.now(),
      stale: false,
      ...gaps(),
    });
  let last: object[] | undefined;
  const onList = (): void => {
    const list = read(control);
    const news = [list, gaps()];
    if (isDeepStrictEqual(news, last)) return;
    last = news;
    host.send(fill({}, list));
    host.status.showActivity(status({ count: list.length }));
  };
  const receiver: StateReceiver = { kind, onList };
  host.keep('lists', receiver, (tell: Tell<StateReceiver>) => watchLists(control, tell)).check();
  return (msg) => [fill(msg, read(control))];
}
