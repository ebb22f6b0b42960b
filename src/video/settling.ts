import type { Message } from '../common/messages';
import type { CameraMoves } from '../site/camera-moves';
import { TEXTS } from './texts';
import { waitUntil } from './times';

/** An alarm's start actions go out within this time of its start. */
const START_MS = 500;

export interface Settling {
  camera: number;
  /** By the wall clock. */
  instant: number;
  settleMs: number;
  /** The one that the alarm of that instant has called. */
  preset?: number;
}

/**
 * Waits until a camera that was sent to a preset at about that instant has arrived, and gives that time. Gives nothing
 * for a camera that stood still. The warning is for one that is known to have looked elsewhere.
 */
export async function whenSettled(
  moves: Pick<CameraMoves, 'lastTurn'>,
  { camera, instant, settleMs, preset }: Settling,
  signal: AbortSignal,
): Promise<{ at: Date; warning?: Message } | undefined> {
  const turn = moves.lastTurn(camera, instant + START_MS);
  const turnedAt = Math.max(preset === undefined ? -Infinity : instant, turn?.time ?? -Infinity);
  let settled = turnedAt + settleMs;
  if (settled <= instant) return undefined;
  await waitUntil(settled, signal);
  const last = moves.lastTurn(camera, settled);
  // A busy server has taken the command late.
  if (last && last.time > turnedAt && last.preset === (preset ?? turn?.preset)) {
    settled = last.time + settleMs;
    await waitUntil(settled, signal);
  }
  const lookedElsewhere = preset !== undefined && last !== undefined && last.preset !== preset;
  return { at: new Date(settled), ...(lookedElsewhere && { warning: TEXTS.otherPreset({ preset }) }) };
}
