import type { CameraMoves, Steering } from '../../site/camera-moves';
import type { Routes } from '../../site/routes';
import type { Sending } from '../../site/sending';
import type { EffectSource, Traffic } from '../../site/traffic';
import { ALARM_SWITCH } from '../alarms/monitor-arbiter';
import { UNASKED_STOP } from '../ptz/axis';
import type { OwnSteps } from './own-steps';

export interface Watched {
  /** Marks the sequence's own commands. */
  sender: object;
  isItsMonitor(monitor: number): boolean;
  turnsCamera(camera: number): boolean;
  ownSteps: OwnSteps;
  /** Others' commands for its monitor or cameras that have no outcome yet. A step would cut them short. */
  awaited: Set<Sending>;
  onTaken(): void;
  /** One of its cameras has been stopped. */
  onReleased(): void;
}

/** Calls back when someone else than the sequence or an alarm takes its monitor or one of its cameras. Returns what ends this. */
export function watchOperators(
  { moves, routes, traffic }: { moves: CameraMoves; routes: Routes; traffic: Traffic },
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
  const isOthers = ({ cause }: Sending): boolean => cause.sender !== watched.sender && typeof cause.sender !== 'string';
  const onMoveQueued = ({ camera }: Steering, sending: Sending): void => {
    if (isOthers(sending) && watched.turnsCamera(camera)) watched.awaited.add(sending);
  };
  const onQueued = (sending: Sending): void => {
    const { change } = sending.footprint;
    if (change && isOthers(sending) && watched.isItsMonitor(change.monitor)) watched.awaited.add(sending);
  };
  const onSettled = (sending: Sending): void => void watched.awaited.delete(sending);
  traffic.on('queued', onQueued).on('settled', onSettled);
  moves.on('queued', onMoveQueued);
  routes.on('switched', onSwitched);
  moves.on('steered', onSteered);
  return () => {
    traffic.off('queued', onQueued).off('settled', onSettled);
    moves.off('queued', onMoveQueued);
    routes.off('switched', onSwitched);
    moves.off('steered', onSteered);
  };
}
