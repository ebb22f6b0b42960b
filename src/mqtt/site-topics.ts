import type { StateKind } from '../actions/device-kinds';
import { USUAL_OFF_AFTER_MS } from '../site/device-states';
import type { Site } from '../site/site';
import type { DeviceState } from '../site/state-table';
import type { AlarmTopics } from './alarm-topics';
import { cameraLabel, STATE_TOPICS } from './topics';

type Kind = Exclude<StateKind, 'link'>;
const KINDS = Object.keys(STATE_TOPICS) as Kind[];

export interface TopicListener {
  /** An empty payload means that it is unknown, or gone. */
  changed(topic: string, payload: string): void;
  /** Any topic may have changed. */
  allChanged(): void;
}

/** A site's states as retained topics. A state that is unknown or stale has none. */
export class SiteTopics {
  /** The cameras that a monitor's name topic may show. Without discovery there is no such topic. */
  choices: ReadonlySet<number> | undefined;
  private readonly stops: (() => unknown)[] = [];
  private quietTimer: NodeJS.Timeout | undefined;
  /** The link has been up for so long that a camera which has told of no motion sees none. */
  private isSilenceOff = false;

  constructor(
    private readonly site: Pick<Site, 'states' | 'link' | 'inventory'>,
    private readonly alarms: () => AlarmTopics,
    private readonly listener: TopicListener,
  ) {
    for (const kind of KINDS) {
      const table = site.states.of(kind);
      const update = (number: number): void => {
        for (const each of kind === 'camera' ? ([kind, 'motion'] as const) : [kind])
          for (const [topic, payload] of this.topicsOf(each, number)) listener.changed(topic, payload);
      };
      const onChange = ({ number }: DeviceState): void => update(number);
      table.on('changed', onChange).on('lost', update);
      this.stops.push(() => table.off('changed', onChange).off('lost', update));
    }
    const onLink = (): void => {
      this.waitForQuiet();
      listener.allChanged();
    };
    const link = site.states.of('link').on('changed', onLink);
    site.link.on('gap', onLink);
    this.stops.push(() => [link.off('changed', onLink), site.link.off('gap', onLink)]);
    this.waitForQuiet();
  }

  all(): Map<string, string> {
    const { states, link, inventory } = this.site;
    const topics = new Map([['link', link.state === 'connected' ? 'ON' : 'OFF']]);
    for (const { number } of inventory.list('camera'))
      if (this.isQuiet(number)) topics.set(STATE_TOPICS.motion(number), 'OFF');
    for (const kind of KINDS)
      for (const { number } of states.of(kind).list())
        for (const [topic, payload] of this.topicsOf(kind, number)) topics.set(topic, payload);
    for (const [topic, payload] of this.alarms().all()) topics.set(topic, payload);
    return topics;
  }

  close(): void {
    clearTimeout(this.quietTimer);
    for (const stop of this.stops) stop();
  }

  private topicsOf(kind: Kind, number: number): [topic: string, payload: string][] {
    const state = this.site.states.of(kind).get(number);
    const topic = STATE_TOPICS[kind](number);
    const value = !state || state.stale ? undefined : (state.value ?? 0);
    if (kind !== 'monitor') {
      const isQuiet = kind === 'motion' && this.isQuiet(number);
      return [[topic, value ? 'ON' : value === undefined && !isQuiet ? '' : 'OFF']];
    }
    const isChoice = typeof value === 'number' && this.choices?.has(value);
    return [
      [topic, String(value ?? '')],
      [`${topic}/name`, isChoice ? cameraLabel(value, this.site.inventory.nameOf('camera', value)) : ''],
    ];
  }

  /** A camera that is offline tells of nothing. */
  private isQuiet(camera: number): boolean {
    return this.isSilenceOff && this.site.states.isOnline(camera) !== false;
  }

  private waitForQuiet(): void {
    clearTimeout(this.quietTimer);
    this.isSilenceOff = false;
    if (this.site.link.state !== 'connected') return;
    this.quietTimer = setTimeout(() => {
      this.isSilenceOff = true;
      this.listener.allChanged();
    }, USUAL_OFF_AFTER_MS);
  }
}
