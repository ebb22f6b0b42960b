import { z } from 'zod';
import { BoundedMap } from '../../common/collections';
import { LIMITS } from '../../common/limits';
import type { Role } from '../../links/link';
import { savedOrderSchema, type SavedOrder } from './orders';

/** Each running alarm may have a recording, and its node stop actions. */
const UNDOS_KEPT = 2 * LIMITS.runningAlarms + LIMITS.waitingCommands;
/** About how long a dead link can go unnoticed. */
const RECENT_MS = 30_000;

/** A server that is no longer one of the pair, and what it is owed. */
export const departedSchema = z.object({ address: z.string(), owed: z.array(savedOrderSchema) });
export type Departed = z.infer<typeof departedSchema>;

const keyOf = ({ subject, text }: SavedOrder): string => `${subject} ${text}`;

/** For each server of a pair: the ends that it may have missed. */
export class LeftEnds {
  private readonly byRole = {
    primary: new BoundedMap<string, SavedOrder>(UNDOS_KEPT),
    standby: new BoundedMap<string, SavedOrder>(UNDOS_KEPT),
  };
  private readonly copied = new BoundedMap<string, { undo: SavedOrder; tick: number }>(UNDOS_KEPT);

  add(role: Role, undos: readonly SavedOrder[]): void {
    for (const undo of undos) this.byRole[role].set(keyOf(undo), undo);
  }

  take(...roles: Role[]): SavedOrder[] {
    const undos = new Map(roles.flatMap((role) => [...this.byRole[role]]));
    for (const role of roles) this.byRole[role].clear();
    return [...undos.values()];
  }

  /** The spare has been sent a copy, which is lost if it turns out to be dead. */
  noteCopied(undo: SavedOrder): void {
    this.forgetOldCopies();
    this.copied.set(keyOf(undo), { undo, tick: performance.now() });
  }

  takeCopied(): SavedOrder[] {
    this.forgetOldCopies();
    const undos = [...this.copied.values()].map(({ undo }) => undo);
    this.copied.clear();
    return undos;
  }

  save(): Record<Role, SavedOrder[]> {
    return { primary: [...this.byRole.primary.values()], standby: [...this.byRole.standby.values()] };
  }

  private forgetOldCopies(): void {
    for (const [key, { tick }] of this.copied) {
      if (performance.now() - tick < RECENT_MS) return;
      this.copied.delete(key);
    }
  }
}
