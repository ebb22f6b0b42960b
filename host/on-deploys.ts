import type { NodeAPI } from 'node-red';

export type DeployFollower = Record<'started' | 'stopping', () => void>;

const stops = new Map<string, () => void>();

/** `RED.events` outlives a runtime that is loaded again in one process, so each `follower` replaces its former self. */
export function onDeploys({ events }: NodeAPI, follower: string, { started, stopping }: DeployFollower): void {
  stops.get(follower)?.();
  events.on('flows:started', started).on('flows:stopping', stopping);
  stops.set(follower, () => void events.off('flows:started', started).off('flows:stopping', stopping));
}
