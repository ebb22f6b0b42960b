import type { Product } from '../actions/types';

/** Of GETAS and TACI. Unconfirmed. */
export const DEFAULT_PORTS: Record<Product, number> = { gevisoft: 7707, geviscope: 12007, gcore: 12007 };

/** Of the SDK bridge (observed), and of our gateway. */
export const GRPC_PORT = 50051;
/** Of our gateway. */
export const EVENTS_PORT = 50052;

export const TRANSPORTS = ['telnet', 'bridge', 'sdk-bridge', 'simulator'] as const;

/** Whether it brings a list of the site's devices. The simulator has only the inventory's, or a few to pick from. */
export const listsDevices = (transport: unknown): boolean => transport === 'bridge' || transport === 'sdk-bridge';
