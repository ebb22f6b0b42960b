import { excerpt } from '../../common/wording';
import type { Site } from '../../site/site';
import { nodeOf } from '../alarms/state';
import type { Author, BypassSummary, ControlTransition } from '../alarms/transitions';
import type { Control } from '../control';
import { iso, type JournalEntry, type LineOf, type Untimed } from './entries';
import { notePlateIn, PLATE_MASK, withoutPlates, type PlateNodes } from './plates';

const LONGEST_TEXT = 1000;

type State = Untimed<LineOf<'state'>>;

function authorOf({ by, reason }: Author): { by?: string; reason?: string } {
  const kept = (text: string): string => withoutPlates(excerpt(text, LONGEST_TEXT));
  return { ...(by && { by: kept(by) }), ...(reason && { reason: kept(reason) }) };
}

/** Turns what happens on one server into entries. */
export class Observer {
  readonly lostRecorders = new Set<string>();
  /** What the entries so far say. A camera that is not in it is unknown. */
  private readonly online = new Map<number, boolean>();
  private link: State['link'] = 'closed';
  private isStandbyLost = false;

  constructor(
    private readonly site: Site,
    private readonly control: Control,
    private readonly plateNodes: PlateNodes,
    private readonly nameOfNode: (id: string) => string | undefined,
    private readonly add: (entry: Untimed<JournalEntry>) => void,
  ) {
    const { link, traffic, states } = site;
    traffic.on('effect', (action) => notePlateIn(action, traffic.dialect));
    states.of('camera').on('changed', ({ number }) => this.noteCamera(number));
    states.of('camera').on('lost', (number) => this.noteCamera(number));
    link.on('state', (state) => {
      const now = state === 'connecting' && this.link === 'connected' ? 'disconnected' : state;
      if (now !== 'connecting' && now !== this.link) this.noteLink(now);
    });
    link.on('gap', () => this.noteLink('gap'));
    link.on('takeover', () => this.noteLink('takeover'));
    link.on('standby', () => {
      const state = link.standby?.state;
      if (state !== (this.isStandbyLost ? 'connected' : 'disconnected')) return;
      this.isStandbyLost = !this.isStandbyLost;
      this.noteLink(this.isStandbyLost ? 'standby_lost' : 'standby_back');
    });
  }

  /** The link and the cameras are as the entries so far have left them, so it can precede the entry that is being added. */
  state(): State {
    const { site, control } = this;
    const numbers = new Set([...site.inventory.list('camera').map(({ number }) => number), ...this.online.keys()]);
    return {
      kind: 'state',
      server: site.settings.name,
      link: this.link,
      cameras: [...numbers].map((camera) => ({ camera, ...this.nameOf(camera), online: this.online.get(camera) })),
      bypasses: control.alarms.bypasses().map((bypass) => this.bypassOf(bypass)),
      running: control.alarms.firstStarts(),
      ...(this.lostRecorders.size > 0 && { lostRecorders: [...this.lostRecorders] }),
    };
  }

  noteRecorder(name: string, isLost: boolean): void {
    if (isLost === this.lostRecorders.has(name)) return;
    this.add({ kind: 'recorder', change: isLost ? 'lost' : 'back', name });
    if (isLost) this.lostRecorders.add(name);
    else this.lostRecorders.delete(name);
  }

  entryFor(transition: ControlTransition): Untimed<JournalEntry> {
    switch (transition.kind) {
      case 'alarm':
      case 'note': {
        const { priority, area, cameras, time } = transition;
        const change = transition.change === 'replaced' ? 'stopped' : transition.change;
        if (change === 'dropped')
          return { kind: 'fault', change, ...this.identityOf(transition, time), ...(area && { area }) };
        const startedAt = transition.firstStartedAt ?? transition.startedAt ?? time;
        return {
          kind: 'alarm',
          ...{ change, ...this.identityOf(transition, startedAt), startedAt: iso(startedAt), priority },
          ...((transition.stale === true || transition.change === 'replaced') && { stale: true }),
          ...(area && { area }),
          ...(cameras.length > 0 && { cameras: [...cameras] }),
          ...authorOf(transition),
        };
      }
      case 'area': {
        const { kind, state: change, name, until } = transition;
        return { kind, change, name, ...(until !== null && { until: iso(until) }), ...authorOf(transition) };
      }
      case 'bypass':
        return { kind: 'bypass', change: transition.change, ...this.bypassOf(transition) };
      case 'fault':
        return {
          kind: 'fault',
          change: transition.change,
          ...this.identityOf(transition, transition.time),
          ...this.areaOf(transition.id),
        };
    }
  }

  private bypassOf(bypass: BypassSummary): State['bypasses'][number] {
    const { since, until } = bypass;
    return {
      ...this.identityOf(bypass, since),
      ...this.areaOf(bypass.id),
      since: iso(since),
      until: iso(until),
      ...authorOf(bypass),
    };
  }

  /** `since` stands in for a key that is a plate. */
  private identityOf(
    { id, key, name }: Pick<BypassSummary, 'id' | 'key' | 'name'>,
    since: number,
  ): { id: string; name: string; nodeName?: string } {
    if (key === null) return { id, name };
    // A node that is gone has left its name with its alarm that has no key.
    const nodeName = this.nameOfNode(nodeOf(id)) ?? this.control.alarms.summary(nodeOf(id))?.name;
    const ofNode = nodeName && nodeName !== name && nodeName !== nodeOf(id) ? { nodeName } : {};
    const { inventory } = this.site;
    const isContact = inventory.device('contact', inventory.findNumber('contact', key) ?? Number(key));
    if (isContact || !this.plateNodes.isPlate(nodeOf(id), key)) return { id, name, ...ofNode };
    const masked = name.includes(key) ? name.replaceAll(key, PLATE_MASK) : PLATE_MASK;
    return { id: `${nodeOf(id)}#${PLATE_MASK}${since}`, name: masked, ...ofNode };
  }

  private areaOf(id: string): { area?: string } {
    const area = this.control.alarms.summary(id)?.area;
    return area ? { area } : {};
  }

  private nameOf(camera: number): { name?: string } {
    const name = this.site.inventory.nameOf('camera', camera);
    return name ? { name } : {};
  }

  /** A bridge may list a camera while its events are away, and then nobody would hear it fail. */
  private stateOf(camera: number): boolean | undefined {
    const { inventory, link, states } = this.site;
    const isWatched = link.state === 'connected' || inventory.device('camera', camera)?.recorder !== undefined;
    return isWatched ? (states.isOnline(camera) ?? undefined) : undefined;
  }

  private noteCamera(camera: number): void {
    const online = this.stateOf(camera);
    if (online === this.online.get(camera)) return;
    const change = online === undefined ? 'unknown' : online ? 'online' : 'offline';
    this.add({ kind: 'camera', change, camera, ...this.nameOf(camera) });
    if (online === undefined) this.online.delete(camera);
    else this.online.set(camera, online);
  }

  private noteLink(change: LineOf<'link'>['change']): void {
    const cameras = [...this.online.keys()].filter((camera) => this.stateOf(camera) === undefined);
    this.add({ kind: 'link', change, ...(cameras.length > 0 && { cameras }) });
    if (change === 'connected' || change === 'disconnected' || change === 'closed') this.link = change;
    for (const camera of cameras) this.online.delete(camera);
    for (const { number } of this.site.states.of('camera').list()) this.noteCamera(number);
  }
}
