import { valueKey } from '../actions/compare';
import type { Action, Params, ParamReader } from '../actions/types';
import { BoundedMap } from '../common/collections';

const EVENTS_KEPT = 1000;

/** The events that a simulated recorder has running. */
export class RecorderEvents {
  readonly running = new BoundedMap<number, Params & { EventID: number }>(EVENTS_KEPT);
  private lastId = 0;

  /** What the recorder reports after the action. */
  apply(name: string, read: ParamReader): Action[] {
    if (name === 'StartEvent') {
      const params = { EventID: ++this.lastId, TypeID: read('TypeID') ?? null, ForeignKey: read('ForeignKey') ?? 0 };
      this.running.set(params.EventID, params);
      return [{ name: 'EventStarted', params }];
    }
    if (name !== 'StopEvent' && name !== 'StopEventByID') return [];
    const keys = name === 'StopEvent' ? ['TypeID', 'ForeignKey'] : ['EventID'];
    const isMeant = (event: Params): boolean =>
      keys.every((key) => valueKey(read(key) ?? event[key] ?? null) === valueKey(event[key] ?? null));
    return [...this.running.values()].filter(isMeant).map(({ EventID, TypeID = null }) => {
      this.running.delete(EventID);
      return { name: 'EventStopped', params: { EventID, TypeID } };
    });
  }
}
