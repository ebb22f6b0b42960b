import type { NodeAPI } from 'node-red';

/** Node-RED gives its nodes 15 s to close, and may then install modules. Flows that have not started by then may never. */
export const LONGEST_STOP_SECONDS = 60;

/** Why flows stop. After a `pause`, by Node-RED's Stop Flows, they may start again in this process. */
export type StopReason = 'deploy' | 'pause' | 'shutdown';

export interface DeployFollower {
  started(): void;
  /** `wiredToChanges` has the nodes that are wired to one that the deploy restarts. */
  stopping(reason: StopReason, wiredToChanges: ReadonlySet<string>): void;
}

interface FlowsEvent {
  config?: unknown;
  diff?: { linked?: string[]; rewired?: string[] };
}

const stops = new Map<string, () => void>();

function isPaused({ settings }: NodeAPI): boolean {
  try {
    return (settings as unknown as { get(key: string): unknown }).get('runtimeFlowState') === 'stop';
  } catch {
    // Without a storage for its settings, Node-RED cannot note a pause either.
    return false;
  }
}

/** `RED.events` outlives a runtime that is loaded again in one process, so each `follower` replaces its former self. */
export function onDeploys(RED: NodeAPI, name: string, follower: DeployFollower): void {
  const { events } = RED;
  let runningConfig: unknown;
  const started = ({ config }: FlowsEvent = {}): void => {
    runningConfig = config;
    follower.started();
  };
  // Node-RED gives no reason, but every deploy and reload has put a new configuration in place by now.
  const stopping = ({ config, diff }: FlowsEvent = {}): void => {
    const isDeploy = runningConfig !== undefined && config !== runningConfig;
    const wired = new Set([...(diff?.linked ?? []), ...(diff?.rewired ?? [])]);
    follower.stopping(isDeploy ? 'deploy' : isPaused(RED) ? 'pause' : 'shutdown', wired);
  };
  stops.get(name)?.();
  events.on('flows:started', started).on('flows:stopping', stopping);
  stops.set(name, () => void events.off('flows:started', started).off('flows:stopping', stopping));
}
