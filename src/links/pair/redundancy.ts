import type { Link, Role } from '../link';

export interface Redundancy {
  active: Role;
  /** Whether both servers are up; `null` while the first attempt to reach the other is under way. */
  redundant: boolean | null;
}

/** Nothing for a single server. */
export function redundancyOf({ active, standby, state }: Link): Redundancy | undefined {
  if (!active || !standby) return undefined;
  if (state !== 'connected') return { active, redundant: false };
  return { active, redundant: standby.state === 'connecting' ? null : standby.state === 'connected' };
}
