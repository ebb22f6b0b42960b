import { asGeviError, GeviError } from '../common/errors';
import { Jobs } from '../common/jobs';
import { inWords, worded, type Message } from '../common/messages';
import { showPayload } from '../common/payload';
import { excerpt } from '../common/wording';
import { Publisher } from './publisher';
import type { Received } from './session';
import type { MqttSettings } from './settings';
import type { SiteEvent } from '../site/events';
import type { Site } from '../site/site';
import type { Cause } from '../site/traffic';
import type { Video } from '../video/video';
import type { ControlTransition } from '../control/alarms/transitions';
import type { AlarmChange } from '../control/alarms/state';
import type { Control } from '../control/control';
import { AlarmTopics, type Retained } from './alarm-topics';
import { COMMAND_TEXTS, MqttCommands } from './commands';
import { readCommand } from './read-command';

/** The audit log's name for whoever sends a command: MQTT does not say who that is. */
const USER = 'mqtt';

interface Served {
  name: string;
  site: Site;
  control: Control;
  video(): Video | undefined;
  /** Resolves when no deploy is restarting the alarm nodes. */
  nodesStarted?(): Promise<void>;
}

/** Joins a server's events, alarms, pictures and commands to its publisher. */
export class SiteOnMqtt {
  readonly publisher: Publisher;
  private readonly commands: MqttCommands;
  private readonly pictures = new Jobs();
  private readonly camerasAsked = new Set<number>();
  private readonly stops: (() => unknown)[];
  private refreshing: NodeJS.Immediate | undefined;

  constructor(
    private readonly settings: MqttSettings,
    private readonly server: Served,
    private readonly node: NonNullable<Cause['node']>,
    /** `command` is the one that has failed, if any. */
    private readonly onFault: (error: GeviError, command?: Received) => void,
    private readonly warnOnce: (warning: Message) => void,
  ) {
    const { name, site, control } = server;
    const topics = new AlarmTopics(control);
    const alarms = (): AlarmTopics => topics;
    const hasPicture = (camera: number): boolean => server.video()?.hasPicture(camera) ?? false;
    const isInDoubt = (): boolean =>
      site.isInventoryInDoubt || [...control.alarms.users].some((id) => !control.alarms.summary(id));
    this.commands = new MqttCommands(site, control, (camera) => this.postPicture(camera));
    this.publisher = new Publisher(settings, { name, site, alarms, hasPicture, isInDoubt })
      .on('command', (command) => void this.onCommand(command))
      .on('offline', () => this.commands.stopMoves())
      .on('fault', onFault);
    const onEvent = (event: SiteEvent, tick: number): void =>
      this.publisher.event({ ...event, event_type: event.type }, tick);
    const retain = (changed: Retained[]): void =>
      changed.forEach(([topic, payload]) => this.publisher.set(topic, payload));
    const onTransition = (transition: ControlTransition): void => {
      retain(topics.after(transition));
      if (transition.kind === 'alarm') this.postPicturesOf(transition);
    };
    // An alarm without a latch stops in its next step, and must not show as latched in between.
    const onUpdated = (id: string): void =>
      queueMicrotask(() => {
        const alarm = control.alarms.summary(id);
        if (alarm && alarm.state !== 'idle') retain(topics.ofAlarm(alarm));
      });
    const onListed = (): void => {
      clearImmediate(this.refreshing);
      this.refreshing = setImmediate(() => this.publisher.refresh());
    };
    site.history.on('event', onEvent);
    control.on('transition', onTransition);
    control.alarms.on('listed', onListed).on('updated', onUpdated);
    this.stops = [
      site.onListed(onListed),
      () => site.history.off('event', onEvent),
      () => control.off('transition', onTransition),
      () => control.alarms.off('listed', onListed).off('updated', onUpdated),
    ];
  }

  /** As `Publisher.close`. */
  async close(): Promise<number> {
    for (const stop of this.stops) stop();
    this.commands.close();
    const [lost] = await Promise.all([this.publisher.close(), this.pictures.cancel(COMMAND_TEXTS.stopped())]);
    return lost;
  }

  private postPicturesOf({ change, cameras }: AlarmChange): void {
    const { publisher, server } = this;
    if (change !== 'started' && change !== 'retriggered') return;
    for (const reference of cameras) {
      const camera = server.site.inventory.findNumber('camera', reference);
      if (camera === undefined || !server.video()?.hasPicture(camera) || this.camerasAsked.has(camera)) continue;
      if (!publisher.isConnected) {
        publisher.missPicture();
        continue;
      }
      this.camerasAsked.add(camera);
      void this.takePicture(camera)
        .finally(() => this.camerasAsked.delete(camera))
        .then((bytes) => publisher.pictures.publish(camera, bytes))
        .then(() => publisher.emit('success'))
        .catch((error: unknown) => asGeviError(error).code === 'CANCELLED' || this.tellOfFault(asGeviError(error)));
    }
  }

  private tellOfFault(error: GeviError): void {
    this.publisher.post('error', JSON.stringify({ code: error.code, message: error.message }));
    this.onFault(error);
  }

  private async postPicture(camera: number): Promise<void> {
    await this.publisher.pictures.publish(camera, await this.takePicture(camera));
  }

  private async takePicture(camera: number): Promise<Buffer> {
    const video = this.server.video();
    if (!video) throw new GeviError('BAD_SETTINGS', COMMAND_TEXTS.badPictureSettings());
    const { bytes } = await this.pictures.run((signal) => video.picture({ camera }, signal, this.node.id));
    return bytes;
  }

  private async onCommand(command: Received): Promise<void> {
    // That is how a retained command is cleared.
    if (command.isRetained && command.payload.length === 0) return;
    const { id, payload, warnings } = readCommand(command.payload);
    const [topic, cause] = [`${this.settings.prefix}/${excerpt(command.topic, 1000)}`, { node: this.node, user: USER }];
    const reply = (outcome: object): void => this.publisher.post('reply', JSON.stringify({ topic, id, ...outcome }));
    const audit = (outcome: string): void =>
      this.server.site.audit.note(
        { action: 'mqtt', target: topic, detail: inWords(showPayload(payload)) },
        cause,
        outcome,
      );
    try {
      if (!this.settings.commands) throw new GeviError('FORBIDDEN', COMMAND_TEXTS.switchedOff());
      if (this.publisher.isShared) throw new GeviError('BAD_SETTINGS', COMMAND_TEXTS.sharedPrefix());
      if (/^(alarm|area)\//.test(command.topic)) await this.server.nodesStarted?.();
      const { confirmed, changed } = await this.commands.carryOut(command, { id, payload }, cause, (warning) => {
        warnings.push(warning);
        this.warnOnce(warning.at(topic));
      });
      // Other commands have a record from the link.
      if (confirmed === undefined) audit('confirmed');
      reply({ ok: true, confirmed, changed, warnings: warnings.length > 0 ? worded(warnings) : undefined });
      this.publisher.emit('success');
    } catch (thrown) {
      const error = asGeviError(thrown);
      audit(error.code);
      reply({ ok: false, code: error.code, message: error.message });
      this.onFault(error, { ...command, topic });
    }
  }
}
