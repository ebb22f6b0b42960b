import { serveSimulator, type Conduct, type SimulatorServer } from './server';
import type { Simulator } from './simulator';

export const STANDBY_KINDS = ['silent', 'repeats', 'refuses'] as const;
export const FAILURES = ['dies', 'hangs'] as const;

export interface PairOptions {
  port: number;
  standbyPort: number;
  /** What the standby does while the primary works. */
  kind: (typeof STANDBY_KINDS)[number];
  failure: (typeof FAILURES)[number];
}

export interface SimulatedPair extends SimulatorServer {
  standbyPort: number;
  /** The primary fails, or comes back. Resolves to whether it works now. */
  toggle(): Promise<boolean>;
}

/** Two servers in front of one simulated site. The standby works for as long as the primary does not. */
export async function servePair(simulator: Simulator, options: PairOptions): Promise<SimulatedPair> {
  let primaryWorks = true;
  const asStandby: Conduct = options.kind === 'repeats' ? 'works' : options.kind;
  const servePrimary = (port: number): Promise<SimulatorServer> =>
    serveSimulator(simulator, port, () => (primaryWorks ? 'works' : 'silent'));
  let primary = await servePrimary(options.port);
  const { port } = primary;
  const standby = await serveSimulator(simulator, options.standbyPort, () =>
    primaryWorks ? asStandby : 'works',
  ).catch(async (error: unknown) => {
    await primary.close();
    throw error;
  });
  let lastChange = Promise.resolve(true);
  const toggle = async (): Promise<boolean> => {
    if (options.failure === 'dies' && !primaryWorks) primary = await servePrimary(port);
    primaryWorks = !primaryWorks;
    if (options.failure === 'dies' && !primaryWorks) await primary.close();
    return primaryWorks;
  };
  return {
    port,
    standbyPort: standby.port,
    toggle: () => (lastChange = lastChange.then(toggle, toggle)),
    ready: async (signal) => {
      const done = new AbortController();
      const either = AbortSignal.any([signal, done.signal]);
      await Promise.race([primary.ready(either), standby.ready(either)]).finally(() => done.abort());
    },
    close: async () => {
      await lastChange.catch(() => undefined);
      await Promise.all([primary.close(), standby.close()]);
    },
  };
}
