import { contactReadingOf } from '../../src/actions/contacts';
import { asGeviError, GeviError } from '../../src/common/errors';
import { LIMITS } from '../../src/common/limits';
import { describe, excerpt } from '../../src/common/wording';
import type { CommandSource, Transition } from '../../src/control/alarms/alarm';
import { AlarmGroup } from '../../src/control/alarms/alarm-group';
import { ALARM_COMMANDS, alarmStateSchema, nodeOf, type AlarmCommand } from '../../src/control/alarms/state';
import { expandRanges } from '../../src/inventory/device-list';
import { sendAll } from '../../src/site/send-all';
import type { Cause, Heard } from '../../src/site/traffic';
import { actionMessage, type Message } from '../common/messages';
import type { NodeHost } from '../common/node-host';
import type { Server } from '../common/server-node';
import { readReleased } from '../common/state-place';
import { AlarmKeys } from './keys';
import { AlarmParts } from './parts';
import { readRequest, type AlarmRequest } from './request';
import { PARTS, settingsSchema, type Settings } from './settings';
import { alarmStatus } from './status';

/** Connects a node to its alarms: msgs and actions in, changes and failures out. */
export class AlarmController {
  private readonly settings: Settings;
  private readonly parts: AlarmParts;
  private readonly keys: AlarmKeys;
  private readonly server: Server;
  private readonly recorder: Server | undefined;
  private readonly event: ReturnType<AlarmParts['readEvent']>;
  private alarms: AlarmGroup | undefined;

  constructor(private readonly host: NodeHost) {
    const { eventServer } = (this.settings = host.settings(settingsSchema, PARTS));
    const parts = (this.parts = new AlarmParts(host, this.settings));
    const showStatus = (): void => this.showStatus();
    this.server = host.useServer(showStatus);
    this.keys = new AlarmKeys(this.settings, this.server.site.inventory);
    this.event = parts.readEvent();
    this.recorder =
      eventServer === undefined
        ? this.server
        : parts.attempt('no recorder', 'The other recorder', () => host.useOtherServer(eventServer, showStatus));
    this.enrol(this.server.control.alarms.users);
    if (this.recorder && this.event) this.enrol(this.recorder.control.recordings.users);
    host.prepare(() => this.resume());
    for (const command of ALARM_COMMANDS) {
      this.settings[`${command}On`].forEach((trigger, index) =>
        this.listenFor(command, trigger, `Trigger ${index + 1} of ${command}On`),
      );
    }
    if (this.keys.contacts) for (const command of ['start', 'stop'] as const) this.listenToContacts(command);
    host.onInput((msg, send) => this.onInput(msg, send));
  }

  /** What has no user once the flows have started is ended. */
  private enrol(users: Set<string>): void {
    users.add(this.host.node.id);
    this.host.onClose(() => void users.delete(this.host.node.id));
  }

  /** However old a stop is, it still ends the alarm. */
  private maxAgeFor(command: AlarmCommand): number {
    return command === 'start' ? this.host.maxAge() : 0;
  }

  /** Another recorder is heard only for its events. */
  private listenFor(command: AlarmCommand, trigger: unknown, place: string): void {
    const { host, parts } = this;
    parts.attempt('bad trigger', place, () => {
      const selector = parts.selector(trigger, place, this.server.site.traffic.dialect);
      for (const source of new Set([this.server, this.recorder ?? this.server])) {
        if (source !== this.server && !/^Event/i.test(selector.action)) continue;
        host.listen(
          source.site,
          selector,
          (heard) => this.onAction(command, undefined, heard, source),
          this.maxAgeFor(command),
        );
      }
    });
  }

  private listenToContacts(command: 'start' | 'stop'): void {
    const { site } = this.server;
    const raisedBy = (command === 'start') !== this.settings.invert;
    const onHeard = (heard: Heard): void => {
      const reading = contactReadingOf(heard.action, site.traffic.dialect, site.settings.contactStates);
      if (reading?.isOn === raisedBy && this.keys.contacts?.has(reading.contact))
        this.onAction(command, String(reading.contact), heard, this.server);
    };
    this.host.listen(site, { action: '', filters: [] }, onHeard, this.maxAgeFor(command));
  }

  private async resume(): Promise<void> {
    const { host, server, keys, recorder } = this;
    const { traffic, inventory } = server.site;
    const { arbiter, alarms, ptz } = server.control;
    const released = await readReleased(host.node, 'alarm', alarmStateSchema);
    if (host.isClosed) return;
    const event = this.event && recorder && { ...this.event, recordings: recorder.control.recordings };
    const group = (this.alarms = new AlarmGroup(
      { traffic, inventory, arbiter, alarms, ptz },
      this.parts.read(server.site, keys, event),
      (key) => keys.detailsOf(key),
      (transition) => this.announce(transition, {}),
    ));
    alarms.onRefused.set(host.node.id, () => this.showStatus());
    host.onClose(() => void alarms.onRefused.delete(host.node.id));
    host.onClose(() => group.close());
    host.onClose(server.site.onListed(() => group.namesChanged()));
    this.reportFailure(Promise.all(group.resume(released?.value)));
    this.showStatus();
    if (released) void Promise.all([server.saved(), recorder?.saved()]).then(() => released.clear());
  }

  private carryOut(alarms: AlarmGroup, request: AlarmRequest, source: CommandSource): Transition[] {
    const { command, isState } = request;
    const key = request.key === undefined ? null : this.keys.keyFor(request.key);
    const meansAll = key === null ? !isState : key === '*' || (key.toLowerCase() === 'all' && !alarms.isRunning(key));
    if (meansAll && command !== 'start') return alarms.commandAll(command, source);
    if (key !== null && (key === '*' || !this.keys.detailsOf(key)))
      throw new GeviError('BAD_INPUT', `The key ${describe(key)} is none of the node's contacts or topics.`);
    if (key !== null && command === 'acknowledge' && !alarms.isRunning(key))
      throw new GeviError(
        'NOT_FOUND',
        `No alarm with the key ${describe(key)} is running. Give the key "*" to acknowledge all.`,
      );
    const cameras =
      request.cameras &&
      expandRanges(this.server.site.inventory, 'camera', request.cameras).slice(0, LIMITS.alarmCameras);
    const transition = command === 'start' ? alarms.start(key, source, cameras) : alarms.command(command, key, source);
    return transition ? [transition] : [];
  }

  private async onInput(msg: Message, send: (msg: Message) => void): Promise<undefined> {
    if (!this.alarms) return;
    const request = readRequest(this.settings, msg);
    const cause = this.host.causeOf(msg);
    const by = request.by ?? cause.user ?? null;
    const transitions = this.carryOut(this.alarms, request, {
      by,
      cause: { ...cause, user: cause.user ?? request.by },
    });
    if (transitions.length === 0 && request.command === 'stop') await this.repeatStop(cause);
    if (transitions.length === 0) return;
    this.showStatus();
    // Copies, so that a catch node gets the msg as it came.
    for (const { change } of transitions) send({ ...this.host.RED.util.cloneMessage(msg), payload: change });
    await sendAll(transitions, ({ delivered }) => delivered);
  }

  private onAction(command: AlarmCommand, key: string | undefined, heard: Heard, source: Server): void {
    void (this.host.preparing ?? Promise.resolve()).then(() => {
      const { alarms, host, event } = this;
      if (!alarms || host.isClosed || (typeof heard.sender === 'string' && nodeOf(heard.sender) === host.node.id))
        return;
      const origin = event && this.recorder?.control.recordings.classify(host.node.id, event.type, heard);
      if (origin === 'own') return;
      const { gevi } = actionMessage(host.RED, heard, source);
      const cause = host.causeOf({ gevi: { round: heard.round } });
      try {
        const by = excerpt(heard.action.name);
        const transitions = this.carryOut(
          alarms,
          { command, key, isState: false },
          { by, cause, isRecorderEvent: origin === 'foreign' },
        );
        for (const transition of transitions) this.announce(transition, { gevi: structuredClone(gevi) });
        if (transitions.length === 0 && command === 'stop')
          this.reportFailure(this.repeatStop(host.causeOf({})), { gevi });
      } catch (error) {
        host.report(asGeviError(error), { gevi });
      }
    });
  }

  private async repeatStop(cause: Cause): Promise<void> {
    const alarm = this.alarms?.unkeyed;
    if (alarm?.wasStopRefused) await alarm.repeatStop(cause).then(() => this.showStatus());
  }

  private announce({ change, delivered }: Transition, msg: Message): void {
    this.showStatus();
    this.host.send({ ...msg, topic: change.name, payload: change });
    this.reportFailure(delivered, { topic: change.name, payload: structuredClone(change) });
  }

  private reportFailure(delivered: Promise<unknown>, msg: Message = {}): void {
    delivered.catch((error: unknown) => {
      if (!this.host.isClosed) this.host.report(asGeviError(error), msg);
    });
  }

  private showStatus(): void {
    const { alarms, host } = this;
    if (!alarms) {
      host.status.showLink('connecting', false);
      return;
    }
    const { state: link } = this.server.site.link;
    const isOwing = [this.server, this.recorder].some((server) => server?.isOwing(host.node.id));
    const wasStopRefused = alarms.unkeyed?.wasStopRefused ?? false;
    const status = alarmStatus(alarms.state, link, isOwing, wasStopRefused ? 'stop refused' : this.parts.mistake);
    const count = this.keys.isKeyed && alarms.running > 0 && !isOwing ? ` (${alarms.running})` : '';
    host.status.showSteady(
      { ...status, text: `${status.text ?? ''}${count}` },
      link !== 'connected' || isOwing || wasStopRefused,
    );
  }
}
