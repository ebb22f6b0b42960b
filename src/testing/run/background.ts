// What goes on after a test, whatever its rows have done: schedules, a tour that was running, and a contact's release.
import { valueKey } from '../../actions/compare';
import type { ActionLine } from '../../actions/types';
import type { Happening, NodeRef } from '../result';
import type { RunningNode } from './flow-nodes';
import type { SimulatedServer } from './simulated-server';

/** Nothing for an action that sets no contact. */
function closes({ name, params }: ActionLine): boolean | undefined {
  if (name === 'SetDigitalOutput') return !['0', 'false'].includes(valueKey(Object.values(params)[1] ?? null));
  return name === 'CloseContact' || (name === 'OpenContact' ? false : undefined);
}

export class Background {
  private scheduledAt: number | undefined;
  private readonly senders = new Set<NodeRef>();
  private tours: NodeRef[] = [];
  private readonly closed = new Set<string>();
  /** Since the last look, without releases. */
  private readonly commands: Happening[] = [];

  /** Whether an inject node's time of day has come in this very moment. */
  get isScheduled(): boolean {
    return this.scheduledAt === Date.now();
  }

  noteFirstCause(): void {
    this.tours = [...this.senders].filter(({ type }) => type === 'gevi-sequence');
  }

  sentBy(node: NodeRef): void {
    this.senders.add(node);
  }

  sent(server: SimulatedServer, action: ActionLine, happening: Happening, isOver: boolean): void {
    const [isClosing, contact] = [
      closes(action),
      `${server.name} ${valueKey(Object.values(action.params)[0] ?? null)}`,
    ];
    if (isClosing && !isOver) this.closed.add(contact);
    const isRelease = isClosing === false && this.closed.delete(contact);
    if (isOver && !isRelease) this.commands.push(happening);
  }

  got({ config: { type, crontab } }: RunningNode, isOver: boolean): void {
    if (isOver && type === 'inject' && crontab) this.scheduledAt = Date.now();
  }

  /** Whether it accounts for every command since the last call. */
  explainsCommands(): boolean {
    return this.commands.splice(0).every(({ node }) => node && this.tours.includes(node));
  }
}
