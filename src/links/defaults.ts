import type { Product } from '../actions/types';

/** Of GETAS and TACI. Unconfirmed. */
export const DEFAULT_PORTS: Record<Product, number> = { gevisoft: 7707, geviscope: 12007, gcore: 12007 };
