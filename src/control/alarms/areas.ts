import { EventEmitter } from 'node:events';
import { z } from 'zod';
import { BoundedMap } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Cause } from '../../site/traffic';
import { ALWAYS_ARMED, areaMachineSchema, dueAt, gateOf, step } from './machine/area-machine';
import type { AreaEvent, AreaMachine, AreaRules, Gate } from './machine/area-machine';
import { TEXTS } from './texts';
import { newTimer, type Timer, type Timers } from './timers';
import type { AreaChange, AreaSummary, Author } from './transitions';

const TOPICS_KEPT = 100;

export const savedAreaSchema = z.object({
  name: z.string(),
  machine: areaMachineSchema,
  /** Its last change, by the wall clock. */
  last: z.object({
    since: z.number().nullable(),
    until: z.number().nullable(),
    by: z.string().nullable(),
    reason: z.string().optional(),
  }),
  /** The contact of the key switch that has disarmed it. */
  disarmedBy: z.number().optional(),
  /** The last on or off of each sender. */
  topics: z.array(z.tuple([z.string(), z.boolean()])),
});
export type SavedArea = z.infer<typeof savedAreaSchema>;

export interface AreaSource extends Author {
  cause?: Cause;
  /** By the site's clock, where it has come late. */
  at?: number;
  keySwitch?: number;
}

/** What an area node says of its area. */
interface Definition extends AreaRules {
  isKeySwitch?: (contact: number) => boolean;
}

interface Area extends Omit<SavedArea, 'topics'> {
  topics: BoundedMap<string, boolean>;
  /** The senders that the link has not brought since its last gap. */
  unheard: Set<string>;
  /** By area node. They stay through a deploy. */
  definitions: Map<string, Definition>;
  /** Judged once the flows have started, so that it holds still while nodes restart. */
  hasAlarmNode: boolean;
  rules: AreaRules;
  timer: Timer;
}

/** An alarm node in an area. Without `onChange` it is restarting. */
interface Member {
  area: Area;
  onChange: ((source: AreaSource) => void) | undefined;
  missedDisarming?: AreaSource;
}

const idOf = (name: string): string => name.trim().normalize().toLowerCase();
const isArmed = (machine: AreaMachine): boolean => 'armedAt' in machine;

/** Where several nodes set a delay, the shortest counts. */
function rulesOf(definitions: AreaRules[]): AreaRules {
  const shortest = (all: number[]): number => all.filter(Boolean).sort((a, b) => a - b)[0] ?? 0;
  return {
    exitMs: shortest(definitions.map(({ exitMs }) => exitMs)),
    entryMs: shortest(definitions.map(({ entryMs }) => entryMs)),
  };
}

function summaryOf({ name, machine, last, definitions, hasAlarmNode }: Area): AreaSummary {
  return { name, state: machine.mode, ...last, isDefined: definitions.size > 0, hasAlarmNode };
}

/** The areas of one server. Their names ignore case. */
export class Areas extends EventEmitter<{ transition: [change: AreaChange]; listed: [] }> {
  /** The area nodes that are running. */
  readonly users = new Set<string>();
  /** By running alarm node, the area that it names. A node says so at once, but joins only after `endOrphans`. */
  readonly namedBy = new Map<string, string>();
  private readonly known = new Map<string, Area>();
  private readonly members = new Map<string, Member>();

  constructor(
    private readonly timers: Timers,
    private readonly changed: () => void,
  ) {
    super();
    // Each area node listens.
    this.setMaxListeners(0);
  }

  summary(name: string): AreaSummary | undefined {
    const area = this.known.get(idOf(name));
    return area && summaryOf(area);
  }

  summaries(): AreaSummary[] {
    return [...this.known.values()].map(summaryOf);
  }

  rules(name: string): AreaRules | undefined {
    return this.known.get(idOf(name))?.rules;
  }

  gate(name: string): Gate | undefined {
    const area = this.known.get(idOf(name));
    return area && gateOf(area.machine, area.rules);
  }

  /** For an area node. */
  define(name: string, node: string, definition: Definition): void {
    for (const { definitions } of this.known.values()) definitions.delete(node);
    const isNew = !this.known.get(idOf(name))?.definitions.size;
    const isDefined = ({ definitions }: Area): boolean => [...definitions.keys()].some((id) => this.users.has(id));
    if (isNew && this.known.size >= LIMITS.areas && [...this.known.values()].filter(isDefined).length >= LIMITS.areas)
      throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyAreas());
    const area = this.named(name);
    if (isNew) area.name = name;
    area.rules = rulesOf([...area.definitions.set(node, definition).values()]);
    this.users.add(node);
    this.emit('listed');
  }

  /** For an alarm node, which is told when the area is armed or disarmed. Also gives a disarming that it has missed. */
  join(
    name: string | undefined,
    node: string,
    onChange: Member['onChange'],
  ): { missed?: AreaSource; leave?: () => void } {
    if (name === undefined) {
      this.members.delete(node);
      return {};
    }
    const [former, member] = [this.members.get(node), { area: this.named(name), onChange }];
    this.members.set(node, member);
    const missed = former?.area === member.area ? former.missedDisarming : undefined;
    return { missed, leave: () => void (member.onChange = undefined) };
  }

  /** Notes a sender's on or off. Returns whether it differs from that sender's last, or is the first heard since a gap. */
  isNews(name: string, topic: string, isOn: boolean, isHeard = false): boolean {
    const { topics, unheard } = this.named(name);
    const isNews = (isHeard && unheard.delete(topic)) || topics.get(topic) !== isOn;
    topics.set(topic, isOn);
    if (isNews) this.changed();
    return isNews;
  }

  /** After a gap in the link, nobody knows how a key switch stands, so its next on or off acts. */
  noteGap(): void {
    for (const area of this.known.values()) area.unheard = new Set([...area.topics].map(([topic]) => topic));
  }

  /** Returns the change, if it makes one. */
  apply(name: string, event: Exclude<AreaEvent, 'time'>, source: AreaSource): AreaChange | undefined {
    const [area, at] = [this.named(name), source.at ?? this.timers.now()];
    // A disarming does not undo an entry delay that ran out before it.
    if (event !== 'enter') this.timers.runUntil(at);
    this.step(area, 'time', { by: 'timer', at });
    return this.step(area, event, { ...source, at });
  }

  /** Arms it if the key switch that has disarmed it could not arm it again. Returns that contact. */
  doubtLostKey(name: string): number | undefined {
    const area = this.known.get(idOf(name));
    const contact = area?.disarmedBy;
    if (!area || contact === undefined) return undefined;
    for (const [node, { isKeySwitch }] of area.definitions)
      if (this.users.has(node) && isKeySwitch?.(contact)) return undefined;
    this.step(area, 'doubt', { by: 'deploy' });
    return contact;
  }

  /** Arms the areas that no node defines any longer, and forgets those that no alarm node names either. */
  endOrphans(): void {
    const areaOf = new Map([...this.namedBy].map(([node, name]) => [node, this.named(name)]));
    for (const [node, { area, onChange }] of this.members)
      if (!onChange && areaOf.get(node) !== area) this.members.delete(node);
    const named = new Set([...areaOf.values(), ...[...this.members.values()].map(({ area }) => area)]);
    for (const [id, area] of this.known) {
      area.hasAlarmNode = named.has(area);
      const gone = [...area.definitions.keys()].filter((node) => !this.users.has(node));
      for (const node of gone) area.definitions.delete(node);
      if (gone.length > 0) this.doubtLostKey(area.name);
      area.rules = rulesOf([...area.definitions.values()]);
      if (area.definitions.size > 0) continue;
      if (area.topics.size > 0) this.changed();
      area.topics.clear();
      this.step(area, 'doubt', { by: 'deploy' });
      if (area.hasAlarmNode) continue;
      this.cutEntry(area, 'deploy');
      this.known.delete(id);
      if (area.last.since !== null) this.changed();
    }
    this.emit('listed');
  }

  save(): SavedArea[] {
    return [...this.known.values()]
      .filter(({ last, topics }) => last.since !== null || topics.size > 0)
      .map(({ name, machine, last, disarmedBy, topics }) => ({ name, machine, last, disarmedBy, topics: [...topics] }));
  }

  /** An area from a record that may be outdated is armed, and takes each sender's next on or off. */
  restore(areas: readonly SavedArea[], isStale: boolean): void {
    for (const { name, machine, last, disarmedBy, topics } of areas) {
      const area = Object.assign(this.named(name), { machine, last, disarmedBy });
      for (const [topic, isOn] of isStale ? [] : topics) area.topics.set(topic, isOn);
      this.timers.set(area.timer, dueAt(machine));
      if (!isStale) continue;
      this.step(area, 'doubt', { by: 'restart' });
      this.cutEntry(area, 'restart');
    }
  }

  /** For an entry delay whose causes are forgotten. */
  private cutEntry(area: Area, by: string): void {
    if (area.machine.mode !== 'entry') return;
    const at = Math.min(area.machine.endsAt, this.timers.now());
    area.machine = { ...area.machine, endsAt: at };
    this.step(area, 'time', { by, at });
  }

  private named(name: string): Area {
    const known = this.known.get(idOf(name));
    if (known) return known;
    const area: Area = {
      name,
      machine: ALWAYS_ARMED,
      last: { since: null, until: null, by: null },
      topics: new BoundedMap(TOPICS_KEPT),
      unheard: new Set(),
      definitions: new Map(),
      hasAlarmNode: true,
      rules: rulesOf([]),
      timer: newTimer((at) => this.step(area, 'time', { by: 'timer', at })),
    };
    this.known.set(idOf(name), area);
    return area;
  }

  private step(area: Area, event: AreaEvent, source: AreaSource): AreaChange | undefined {
    const [before, now] = [area.machine, this.timers.now()];
    const { by, reason, at = now } = source;
    const time = this.timers.wallTimeOf(at);
    area.machine = step(before, event, area.rules, at);
    if (area.machine === before) return undefined;
    const due = dueAt(area.machine);
    const until = due === Infinity ? null : Date.now() + due - now;
    area.last = { since: time, until, by, ...(reason !== undefined && { reason }) };
    area.disarmedBy = event === 'disarm' ? source.keySwitch : undefined;
    this.timers.set(area.timer, due);
    this.changed();
    const change = { ...summaryOf(area), time };
    this.emit('transition', change);
    if (isArmed(before) !== isArmed(area.machine)) this.tellMembers(area, source);
    return change;
  }

  private tellMembers(area: Area, source: AreaSource): void {
    for (const member of this.members.values()) {
      if (member.area !== area) continue;
      if (member.onChange) member.onChange(source);
      else if (area.machine.mode === 'disarmed') member.missedDisarming = { ...source, at: undefined };
    }
  }
}
