import type { CameraMoves, Steering } from '../../site/camera-moves';
import type { Routes } from '../../site/routes';
import type { EffectSource } from '../../site/traffic';
import { ALARM_SWITCH } from '../alarms/monitor-arbiter';
import { UNASKED_STOP } from '../ptz/axis';
import type { OwnSteps } from './own-steps';

export interface Watched {
  /** Marks the sequence's own commands. */
  sender: object;
  isItsMonitor(monitor: number): boolean;
  turnsCamera(camera: number): boolean;
  ownSteps: OwnSteps;
  onTaken(): void;
  /** One of its cameras has been stopped. */
  onReleased(): void;
}

/** Calls back when someone else than the sequence or an alarm takes its monitor or one of its cameras. Returns what ends this. */
export function watchOperators(
  { moves, routes }: { moves: CameraMoves; routes: Routes },
  watched: Watched,
): () => void {
  const onSwitched = (
    monitor: number,
    camera: number | null | undefined,
    { sender, isListing, isOwn }: EffectSource,
  ): void => {
    if (isListing || sender === watched.sender || sender === ALARM_SWITCH) return;
    if (watched.isItsMonitor(monitor) && !watched.ownSteps.claims(camera, undefined, isOwn)) watched.onTaken();
  };
  const onSteered = ({ camera, direction, preset }: Steering, { sender, isOwn }: EffectSource): void => {
    const isAlarm = typeof sender === 'string' && sender !== UNASKED_STOP;
    if (sender === watched.sender || isAlarm || !watched.turnsCamera(camera)) return;
    // A stop that is only heard may be the server's own, as the camera reaches its preset.
    if (direction === 0 && (sender === UNASKED_STOP || !isOwn)) watched.onReleased();
    else if (preset === undefined || !watched.ownSteps.claims(camera, preset, isOwn)) watched.onTaken();
  };
  routes.on('switched', onSwitched);
  moves.on('steered', onSteered);
  return () => {
    routes.off('switched', onSwitched);
    moves.off('steered', onSteered);
  };
}
