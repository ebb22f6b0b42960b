import type { Product } from '../actions/types';

/** Of GETAS and TACI. Unconfirmed. */
export const DEFAULT_PORTS: Record<Product, number> = { gevisoft: 7707, geviscope: 12007, gcore: 12007 };

/** Of the SDK bridge (observed), and of our gateway. */
export const GRPC_PORT = 50051;
/** Of our gateway. */
export const EVENTS_PORT = 50052;

export const TRANSPORTS = ['telnet', 'bridge', 'sdk-bridge', 'simulator'] as const;
