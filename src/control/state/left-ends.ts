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
  /** Texts that a server has confirmed. They are struck out together, so that a burst of ends costs one pass. */
  private readonly ended = { primary: new Set<string>(), standby: new Set<string>() };
  /** When the spare last confirmed each text. */
  private readonly confirmed = new BoundedMap<string, number>(UNDOS_KEPT);

  add(role: Role, undos: readonly SavedOrder[]): void {
    const left = this.of(role);
    for (const undo of undos) left.set(keyOf(undo), undo);
  }

  take(...roles: Role[]): SavedOrder[] {
    const undos = new Map(roles.flatMap((role) => [...this.of(role)]));
    for (const role of roles) this.byRole[role].clear();
    return [...undos.values()];
  }

  /** That server, which is not in charge, has confirmed this command. Returns whether it may have been left with it. */
  noteEnded(role: Role, text: string): boolean {
    this.confirmed.set(text, performance.now());
    if (this.byRole[role].size === 0) return false;
    if (this.ended[role].add(text).size >= UNDOS_KEPT) this.of(role);
    return true;
  }

  subjectsOf(role: Role): Set<string> {
    return new Set([...this.of(role).values()].map(({ subject }) => subject));
  }

  /** The spare has been sent a copy, which is lost if it turns out to be dead. */
  noteCopied(undo: SavedOrder): void {
    this.forgetOldCopies();
    this.copied.set(keyOf(undo), { undo, tick: performance.now() });
  }

  takeCopied(): SavedOrder[] {
    this.forgetOldCopies();
    const undos = [...this.copied.values()].flatMap(({ undo, tick }) =>
      (this.confirmed.get(undo.text) ?? -Infinity) < tick ? undo : [],
    );
    this.copied.clear();
    return undos;
  }

  save(): Record<Role, SavedOrder[]> {
    return { primary: [...this.of('primary').values()], standby: [...this.of('standby').values()] };
  }

  private of(role: Role): Map<string, SavedOrder> {
    const [left, ended] = [this.byRole[role], this.ended[role]];
    if (ended.size > 0) for (const [key, { text }] of left) if (ended.has(text)) left.delete(key);
    ended.clear();
    return left;
  }

  private forgetOldCopies(): void {
    for (const [key, { tick }] of this.copied) {
      if (performance.now() - tick < RECENT_MS) return;
      this.copied.delete(key);
    }
  }
}
