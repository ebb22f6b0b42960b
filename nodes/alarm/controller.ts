import { z } from 'zod';
import { asGeviError, within } from '../../src/common/errors';
import { choice, validate } from '../../src/common/validation';
import { excerpt } from '../../src/common/wording';
import { Alarm, type AlarmSettings, type Transition } from '../../src/control/alarms/alarm';
import { ALARM_COMMANDS, alarmStateSchema, type AlarmCommand } from '../../src/control/alarms/state';
import type { Cause, Heard } from '../../src/site/traffic';
import { actionMessage, type Message } from '../common/messages';
import type { NodeHost } from '../common/node-host';
import { withPayload } from '../common/payload-fields';
import type { Server } from '../common/server-node';
import { readReleased } from '../common/state-place';
import { actionOf, selectorOf, settingsSchema, type Settings } from './settings';
import { alarmStatus, type Mistake } from './status';

const inputSchema = z.object({
  command: choice(ALARM_COMMANDS),
  by: z.union([z.string(), z.number()], 'expected a name').nullish(),
});

/** Connects one alarm to its node: msgs and actions in, changes and failures out. */
export class AlarmController {
  private readonly settings: Settings;
  private readonly server: Server;
  private readonly recorder: Server | undefined;
  private alarm: Alarm | undefined;
  private mistake: Mistake | undefined;

  constructor(private readonly host: NodeHost) {
    const { eventServer, eventType } = (this.settings = host.settings(settingsSchema));
    const showStatus = (): void => this.showStatus();
    this.server = host.useServer(showStatus);
    this.recorder =
      eventServer === undefined
        ? this.server
        : this.attempt('no recorder', 'The other recorder', () => host.useOtherServer(eventServer, showStatus));
    this.enrol(this.server.control.alarms.users);
    if (this.recorder && eventType !== undefined) this.enrol(this.recorder.control.recordings.users);
    host.prepare(() => this.resume());
    for (const command of ALARM_COMMANDS) {
      this.settings[`${command}On`].forEach((trigger, index) =>
        this.attempt('bad trigger', `Trigger ${index + 1} of ${command}On`, () => this.listenFor(command, trigger)),
      );
    }
    host.onInput((msg, send) => this.onInput(msg, send));
  }

  /** What has no user once the flows have started is ended. */
  private enrol(users: Set<string>): void {
    users.add(this.host.node.id);
    this.host.onClose(() => void users.delete(this.host.node.id));
  }

  /** A mistake shows on deploy and not in the emergency, but the alarm still does all that it can. */
  private attempt<T>(mistake: Mistake, place: string, work: () => T): T | undefined {
    try {
      return within(place, work);
    } catch (error) {
      this.mistake ??= mistake;
      // Catch nodes may start after this one.
      setImmediate(() => this.host.isClosed || this.host.node.error(asGeviError(error), {}));
      return undefined;
    }
  }

  /** Another recorder is heard only for its events. However old a stop is, it still ends the alarm. */
  private listenFor(command: AlarmCommand, trigger: unknown): void {
    const { host } = this;
    for (const source of new Set([this.server, this.recorder ?? this.server])) {
      const selector = selectorOf(trigger, source.site.traffic.dialect);
      const onHeard = (heard: Heard): void =>
        void (host.preparing ?? Promise.resolve()).then(() => this.onAction(command, heard, source));
      if (source === this.server || /^Event/i.test(selector.action))
        host.listen(source.site, selector, onHeard, command === 'start' ? host.maxAge() : 0);
    }
  }

  private async resume(): Promise<void> {
    const { host, server } = this;
    const { traffic, inventory } = server.site;
    const { arbiter, alarms } = server.control;
    const released = await readReleased(host.node, 'alarm', alarmStateSchema);
    if (host.isClosed) return;
    const timed = (transition: Transition): void => this.announce(transition, {});
    const alarm = new Alarm({ traffic, inventory, arbiter, alarms }, this.alarmSettings(), timed, released?.value);
    this.alarm = alarm;
    alarms.onRefused.set(host.node.id, () => this.showStatus());
    host.onClose(() => void alarms.onRefused.delete(host.node.id));
    host.onClose(() => alarm.close());
    host.onClose(server.site.onListed(() => alarm.namesChanged()));
    this.checkDevices();
    this.reportFailure(alarm.resume());
    this.showStatus();
    if (released) void Promise.all([server.saved(), this.recorder?.saved()]).then(() => released.clear());
  }

  private alarmSettings(): AlarmSettings {
    const { name, eventType: type, foreignKey, stopAfter, escalateAfter, ...rest } = this.settings;
    const { priority, cameras, monitors, retrigger, catchUp, keepManual } = rest;
    const { id } = this.host.node;
    const recordings = this.recorder?.control.recordings;
    return {
      ...{ id, name: name || id, priority, cameras, monitors, retrigger, catchUp, keepManual },
      actions: {
        start: this.readActions('startActions'),
        acknowledge: this.readActions('acknowledgeActions'),
        escalate: this.readActions('escalateActions'),
        stop: this.readActions('stopActions'),
      },
      event: type === undefined || !recordings ? undefined : { recordings, type, foreignKey },
      stopAfterMs: stopAfter * 1000 || undefined,
      escalateAfterMs: escalateAfter * 1000 || undefined,
    };
  }

  /** A bad action stays in its list, so that it fails again each time it is missed. */
  private readActions(list: keyof Settings & `${string}Actions`): unknown[] {
    return this.settings[list].map((item, index) => {
      const place = `Action ${index + 1} of ${list}`;
      const action = this.attempt('bad action', place, () => actionOf(item));
      if (action !== undefined) this.attempt('bad action', place, () => this.server.site.traffic.prepare(action));
      return action ?? item;
    });
  }

  private checkDevices(): void {
    const { cameras, monitors } = this.settings;
    const { inventory } = this.server.site;
    if (monitors.length > 0 && cameras.length > monitors.length)
      this.host.node.warn('There are more cameras than monitors, so the last ones are never shown.');
    for (const camera of cameras) this.attempt('unknown name', 'Cameras', () => inventory.numberOf('camera', camera));
    for (const monitor of monitors)
      this.attempt('unknown name', 'Monitors', () => inventory.numberOf('monitor', monitor));
  }

  private async onInput(msg: Message, send: (msg: Message) => void): Promise<undefined> {
    const { command, by } = validate(inputSchema, withPayload({}, msg.payload, 'command'), 'BAD_INPUT', 'msg.payload');
    const cause = this.host.causeOf(msg);
    const who = by === undefined || by === null ? (cause.user ?? null) : excerpt(String(by));
    const transition = this.alarm?.command(command, {
      by: who,
      cause: { ...cause, user: cause.user ?? who ?? undefined },
    });
    if (!transition && command === 'stop') await this.repeatStop(cause);
    if (!transition) return;
    this.showStatus();
    // A copy, so that a catch node gets the msg as it came.
    send({ ...this.host.RED.util.cloneMessage(msg), payload: transition.change });
    await transition.delivered;
  }

  private onAction(command: AlarmCommand, heard: Heard, source: Server): void {
    const { alarm, host } = this;
    if (!alarm || heard.sender === host.node.id || host.isClosed) return;
    const origin = alarm.classify(heard);
    if (origin === 'own') return;
    const msg = { gevi: actionMessage(host.RED, heard, source).gevi };
    try {
      const transition = alarm.command(command, {
        by: excerpt(heard.action.name),
        cause: host.causeOf({ gevi: { round: heard.round } }),
        isRecorderEvent: origin === 'foreign',
      });
      if (transition) this.announce(transition, msg);
      else if (command === 'stop') this.reportFailure(this.repeatStop(host.causeOf({})), msg);
    } catch (error) {
      host.report(asGeviError(error), msg);
    }
  }

  private async repeatStop(cause: Cause): Promise<void> {
    if (this.alarm?.wasStopRefused) await this.alarm.repeatStop(cause).then(() => this.showStatus());
  }

  private announce({ change, delivered }: Transition, msg: Message): void {
    this.showStatus();
    this.host.send({ ...msg, topic: change.name, payload: change });
    this.reportFailure(delivered, { topic: change.name, payload: structuredClone(change) });
  }

  private reportFailure(delivered: Promise<void>, msg: Message = {}): void {
    delivered.catch((error: unknown) => {
      if (!this.host.isClosed) this.host.report(asGeviError(error), msg);
    });
  }

  private showStatus(): void {
    const { alarm, host } = this;
    if (!alarm) {
      host.status.showLink('connecting', false);
      return;
    }
    const { state: link } = this.server.site.link;
    const isOwing = [this.server, this.recorder].some((server) => server?.isOwing(host.node.id));
    host.status.showSteady(
      alarmStatus(alarm.state.state, link, isOwing, alarm.wasStopRefused ? 'stop refused' : this.mistake),
      link !== 'connected' || isOwing || alarm.wasStopRefused,
    );
  }
}
