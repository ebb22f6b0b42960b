import { z } from 'zod';
import { getOrCreate } from '../../common/collections';

export const savedSequenceSchema = z.object({
  id: z.string(),
  /** `taken`: paused by an operator. */
  mode: z.enum(['off', 'running', 'paused', 'taken']),
  /** The index of the step that is next. */
  next: z.int().min(0),
  /** With `changesOnly`: the last on or off of each topic, by a hash of the topic. */
  inputs: z.array(z.object({ key: z.string(), isOn: z.boolean() })).optional(),
});
export type SequenceState = z.infer<typeof savedSequenceSchema>;

/** Where the sequences of one server stand, so that they outlast their nodes' restarts. */
export class SequenceList {
  /** The sequence nodes that are running. */
  readonly users = new Set<string>();
  private readonly states = new Map<string, SequenceState>();

  constructor(readonly changed: () => void) {}

  /** Call `changed` after writing to it. */
  stateOf(id: string): SequenceState {
    return getOrCreate(this.states, id, () => ({ id, mode: 'off', next: 0 }));
  }

  forgetOrphans(): void {
    for (const id of this.states.keys()) if (!this.users.has(id) && this.states.delete(id)) this.changed();
  }

  save(): SequenceState[] {
    return [...this.states.values()].filter(({ mode, inputs }) => mode !== 'off' || inputs);
  }

  restore(states: readonly SequenceState[]): void {
    for (const state of states) this.states.set(state.id, state);
  }
}
