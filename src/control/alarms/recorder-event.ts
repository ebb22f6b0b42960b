import { paramReader, valueKey } from '../../actions/compare';
import { removeFrom } from '../../common/collections';
import type { Cause, Heard, Traffic } from '../../site/traffic';

const ANSWER_MS = 5000;
const ANSWERS = { StartEvent: 'EventStarted', StopEvent: 'EventStopped' } as const;

export interface EventSettings {
  traffic: Traffic;
  type: number | string;
  foreignKey?: number | string;
}

/** The recorder event of one alarm. Its answers can come after the alarm has moved on, and must not move it back. */
export class RecorderEvent {
  private awaited: { name: string; until: number }[] = [];
  private readonly ownAnswers = new WeakSet<Heard>();
  private lastKey = 0;

  constructor(private readonly settings: EventSettings) {}

  /** Seconds, which fit 32 bits, and never the same twice. */
  newKey(): number | string {
    this.lastKey = Math.max(this.lastKey + 1, Math.floor(Date.now() / 1000));
    return this.settings.foreignKey ?? this.lastKey;
  }

  async send(name: keyof typeof ANSWERS, foreignKey: number | string, cause: Cause): Promise<void> {
    const { traffic } = this.settings;
    const answer = { name: ANSWERS[name], until: Date.now() + ANSWER_MS };
    this.awaited = [...this.awaited.filter(({ until }) => until > Date.now()), answer];
    try {
      await traffic.send(
        traffic.prepare({ name, params: { TypeID: this.settings.type, ForeignKey: foreignKey } }),
        cause,
      );
    } catch (error) {
      removeFrom(this.awaited, answer);
      throw error;
    }
  }

  classify(heard: Heard): 'own' | 'foreign' | undefined {
    const { action } = heard;
    const type = paramReader(action, this.settings.traffic.dialect)('TypeID') ?? null;
    if (!/^Event(Started|Stopped)$/.test(action.name) || valueKey(type) !== String(this.settings.type))
      return undefined;
    if (this.ownAnswers.has(heard)) return 'own';
    const answer = this.awaited.find(({ name, until }) => name === action.name && until > Date.now());
    if (!answer) return 'foreign';
    removeFrom(this.awaited, answer);
    this.ownAnswers.add(heard);
    return 'own';
  }
}
