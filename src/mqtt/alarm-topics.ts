import { getOrCreate } from '../common/collections';
import { nodeOf, type AlarmSummary } from '../control/alarms/state';
import type { AreaSummary, ControlTransition } from '../control/alarms/transitions';
import type { Control } from '../control/control';
import { alarmTopic, areaTopic, type AlarmView } from './topics';

export type Retained = [topic: string, payload: string];

const viewOf = (alarm: AlarmSummary): AlarmView => ({ ...alarm, node: nodeOf(alarm.id) });
/** A topic holds a state, without what a transition adds to it. */
const OF_TRANSITION = new Set(['kind', 'change', 'firstStartedAt']);
const retained = (topic: string, value: object): Retained => [
  topic,
  JSON.stringify(value, (name, field: unknown) => (OF_TRANSITION.has(name) ? undefined : field)),
];

/** A server's alarms, areas, bypasses and faults as retained topics. An empty payload clears one. */
export class AlarmTopics {
  /** The ids of the running alarms, by area, so that a change need not go through all alarms. */
  private readonly running = new Map<string, Set<string>>();

  constructor(private readonly control: Pick<Control, 'alarms' | 'areas'>) {}

  /** One for each alarm node, which speaks for all of its alarms. */
  nodes(): AlarmView[] {
    return this.control.alarms.nodeIds.flatMap((id) => this.nodeView(id) ?? []);
  }

  areas(): AreaSummary[] {
    return this.control.areas.summaries();
  }

  all(): Retained[] {
    const { alarms } = this.control;
    const summaries = alarms.summaries();
    this.running.clear();
    for (const alarm of summaries) this.count(alarm);
    return [
      ...[...this.nodes(), ...summaries.filter(({ key }) => key !== null).map(viewOf)].map((view) =>
        retained(alarmTopic(view), view),
      ),
      ...this.areas().map((area) => this.ofArea(area)),
      ...alarms.bypasses().map((bypass) => retained(alarmTopic(bypass, 'bypass'), bypass)),
      ...alarms.faults().map((fault) => this.ofFault(fault)),
    ];
  }

  /** What a transition changes, in the order in which it is to be published. */
  after(transition: ControlTransition): Retained[] {
    switch (transition.kind) {
      case 'alarm':
        return this.ofAlarm(transition);
      case 'note':
        return [];
      case 'area':
        return this.ofAreaNamed(transition.name);
      case 'bypass': {
        const topic = alarmTopic(transition, 'bypass');
        return [transition.change === 'bypassed' ? retained(topic, { ...transition, time: undefined }) : [topic, '']];
      }
      case 'fault':
        return [transition.change === 'faulty' ? this.ofFault(transition) : [alarmTopic(transition, 'fault'), '']];
    }
  }

  ofAlarm(alarm: AlarmSummary): Retained[] {
    const topics: Retained[] = [];
    if (alarm.key !== null) {
      const view = viewOf(this.control.alarms.summary(alarm.id) ?? alarm);
      topics.push(retained(alarmTopic(view), view));
      if (alarm.state === 'idle') topics.push([alarmTopic(view), '']);
    }
    const whole = this.nodeView(nodeOf(alarm.id));
    if (whole) topics.push(retained(alarmTopic(whole), whole));
    this.count(alarm);
    return [...topics, ...(alarm.area === undefined ? [] : this.ofAreaNamed(alarm.area))];
  }

  private count({ id, area, state }: AlarmSummary): void {
    const name = area === undefined ? undefined : this.control.areas.summary(area)?.name;
    if (name === undefined) return;
    const ids = getOrCreate(this.running, name, () => new Set<string>());
    if (state === 'idle') ids.delete(id);
    else ids.add(id);
  }

  private ofAreaNamed(name: string): Retained[] {
    const area = this.control.areas.summary(name);
    return area ? [this.ofArea(area)] : [];
  }

  private ofArea(area: AreaSummary): Retained {
    return retained(areaTopic(area.name), { ...area, running: this.running.get(area.name)?.size ?? 0 });
  }

  private ofFault({ id, node, key, name }: Pick<AlarmView, 'node' | 'key' | 'name'> & { id: string }): Retained {
    return retained(alarmTopic({ node, key }, 'fault'), { id, node, key, name });
  }

  private nodeView(id: string): (AlarmView & { running: number }) | undefined {
    const { alarms } = this.control;
    const summary = alarms.summary(id);
    return summary && { ...viewOf(summary), state: alarms.stateOf(id), running: alarms.runningOn(id).size };
  }
}
