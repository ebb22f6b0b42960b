import type { Lasting, Tell } from '../../host/seat';
import type { Server } from '../../host/server-node';
import type { StateKind } from '../../src/actions/device-kinds';
import type { DeviceState } from '../../src/site/state-table';
import { LatestOnly } from '../common/latest-only';
import { Debounce } from './debounce';

/** News of the kind that a node had before a deploy may reach it after that. */
export interface StateReceiver {
  kind: StateKind | 'alarms' | 'areas';
  onChange?(state: DeviceState, round: number): void;
  onLost?(number: number): void;
  onList?(): void;
}

/** Tells a node each change of one kind of state, as it was at that time. */
export function watchStates(
  { site, resumePoint }: Pick<Server, 'site' | 'resumePoint'>,
  kind: StateKind,
  offAfterMs: number,
  tell: Tell<StateReceiver>,
): Lasting & { debounce: Debounce } {
  const table = site.states.of(kind, offAfterMs);
  const past = new LatestOnly();
  // A normally closed contact is on at rest, and a short off is what must not be lost.
  const debounce = new Debounce(
    ({ number, value }) => value === (kind === 'contact' && site.inventory.isInverted(number) === true),
  );
  const onChange = (state: DeviceState, round: number): void => {
    const pass = (): void =>
      debounce.put(state, () => {
        // The link may have dropped while it was held back.
        const passed = debounce.ms > 0 && table.get(state.number)?.stale ? { ...state, stale: true } : state;
        tell((node) => node.kind === kind && node.onChange?.(passed, round));
      });
    past.drop(state.number);
    if (resumePoint.isHearingThePast) past.put(state.number, pass);
    else pass();
  };
  const onLost = (number: number): void => {
    past.drop(number);
    debounce.drop(number);
    tell((node) => node.kind === kind && node.onLost?.(number));
  };
  table.on('changed', onChange).on('lost', onLost);
  // A node that joins a running site would otherwise say nothing of its link until that drops.
  if (kind === 'link') for (const state of table.list()) if (!state.stale) onChange(state, 0);
  return {
    isPassive: true,
    debounce,
    close() {
      debounce.close();
      past.close();
      table.off('changed', onChange).off('lost', onLost);
      if (kind === 'motion') site.states.release(offAfterMs);
    },
  };
}
