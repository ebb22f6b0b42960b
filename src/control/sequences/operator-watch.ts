import { paramReader } from '../../actions/compare';
import { AXIS_ACTIONS, POSITION_ACTIONS } from '../../actions/ptz-commands';
import type { ActionLine } from '../../actions/types';
import type { Routes } from '../../site/routes';
import type { EffectSource, Traffic } from '../../site/traffic';
import { ALARM_SWITCH } from '../alarms/monitor-arbiter';

const STEERING = new Set([
  ...Object.values(AXIS_ACTIONS).flatMap(([backward, forward]) => [backward, forward]),
  POSITION_ACTIONS.home,
  POSITION_ACTIONS.goto_preset,
]);

export interface Watched {
  /** Marks the sequence's own commands. */
  sender: object;
  isItsMonitor(monitor: number): boolean;
  turnsCamera(camera: number): boolean;
  /** A server may report the sequence's own switch in words that we do not know as ours. */
  hasJustShown(camera: number | null | undefined): boolean;
}

/** Calls back when someone else than the sequence or an alarm takes its monitor or one of its cameras. Returns what ends this. */
export function watchOperators(
  { traffic, routes }: { traffic: Traffic; routes: Routes },
  watched: Watched,
  onTaken: () => void,
): () => void {
  const onSwitched = (
    monitor: number,
    camera: number | null | undefined,
    { sender, isListing }: EffectSource,
  ): void => {
    if (isListing || sender === watched.sender || sender === ALARM_SWITCH) return;
    if (watched.isItsMonitor(monitor) && !watched.hasJustShown(camera)) onTaken();
  };
  const onEffect = (action: ActionLine, { sender }: EffectSource): void => {
    // Alarms sign with text.
    if (!STEERING.has(action.name) || sender === watched.sender || typeof sender === 'string') return;
    const camera = paramReader(action, traffic.dialect)('Camera');
    if (typeof camera === 'number' && watched.turnsCamera(camera)) onTaken();
  };
  routes.on('switched', onSwitched);
  traffic.on('effect', onEffect);
  return () => {
    routes.off('switched', onSwitched);
    traffic.off('effect', onEffect);
  };
}
