import type { Lasting, Tell } from '../../host/seat';
import type { Server } from '../../host/server-node';
import type { StateKind } from '../../src/actions/device-kinds';
import type { DeviceState } from '../../src/site/state-table';
import { LatestOnly } from '../common/latest-only';

interface StateReceiver {
  kind: StateKind;
  onChange(state: DeviceState, round: number): void;
  onLost(number: number): void;
}

/** Tells a node each change of one kind of state, as it was at that time. */
export function watchStates(
  { site, resumePoint }: Pick<Server, 'site' | 'resumePoint'>,
  kind: StateKind,
  offAfterMs: number,
  tell: Tell<StateReceiver>,
): Lasting {
  const table = site.states.of(kind, offAfterMs);
  const past = new LatestOnly();
  const onChange = (state: DeviceState, round: number): void => {
    const pass = (): void => tell((node) => node.kind === kind && node.onChange(state, round));
    past.drop(state.number);
    if (resumePoint.isHearingThePast) past.put(state.number, pass);
    else pass();
  };
  const onLost = (number: number): void => {
    past.drop(number);
    tell((node) => node.kind === kind && node.onLost(number));
  };
  table.on('changed', onChange).on('lost', onLost);
  // A node that joins a running site would otherwise say nothing of its link until that drops.
  if (kind === 'link') for (const state of table.list()) if (!state.stale) onChange(state, 0);
  return {
    isPassive: true,
    close() {
      past.close();
      table.off('changed', onChange).off('lost', onLost);
      if (kind === 'motion') site.states.release(offAfterMs);
    },
  };
}
