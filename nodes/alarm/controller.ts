import type { NodeStatus } from 'node-red';
import { z } from 'zod';
import { asGeviError } from '../../src/common/errors';
import { choice, validate } from '../../src/common/validation';
import { excerpt } from '../../src/common/wording';
import { Alarm, type CommandSource, type Transition } from '../../src/control/alarms/alarm';
import { ALARM_COMMANDS, alarmStateSchema, type AlarmCommand, type AlarmState } from '../../src/control/alarms/state';
import type { Site } from '../../src/site/site';
import type { Heard } from '../../src/site/traffic';
import { ContextSlot } from '../common/context-slot';
import { actionMessage, type Message } from '../common/messages';
import type { NodeHost } from '../common/node-host';
import { withPayload } from '../common/payload-fields';
import type { Server } from '../common/server-node';
import { selectorOf, settingsSchema, type Settings } from './settings';

const STATUS: Record<AlarmState['state'], NodeStatus> = {
  idle: { fill: 'green', shape: 'dot', text: 'idle' },
  active: { fill: 'red', shape: 'dot', text: 'active' },
  acknowledged: { fill: 'yellow', shape: 'dot', text: 'acknowledged' },
};

const inputSchema = z.object({
  command: choice(ALARM_COMMANDS),
  by: z.union([z.string(), z.number()], 'expected a name').nullish(),
});

/** Connects one alarm to its node: msgs and actions in, changes and failures out. */
export class AlarmController {
  private readonly settings: Settings;
  private readonly server: Server;
  private readonly alarm: Alarm;
  private readonly resumed: Promise<void>;

  constructor(private readonly host: NodeHost) {
    const settings = (this.settings = host.settings(settingsSchema));
    this.server = host.useServer(() => this.showState());
    const recorder = settings.eventServer === undefined ? this.server : host.useOtherServer(settings.eventServer);
    const slot = new ContextSlot(host.node, 'alarm', alarmStateSchema);
    this.alarm = this.createAlarm(recorder.site, (state) => slot.save(state));
    host.onClose((isRemoved) => this.alarm.close(isRemoved));
    this.checkSettings();

    this.resumed = new Promise((resolve) => {
      slot.load((saved) => {
        void host.whenNamesKnown().then(() => {
          if (!host.isClosed) this.reportFailure(this.alarm.resume(saved));
          this.showState();
          resolve();
        });
      });
    });
    for (const command of ALARM_COMMANDS) {
      for (const trigger of settings[`${command}On`]) this.listenFor(command, trigger, recorder);
    }
    host.onInput((msg, send) => this.onInput(msg, send));
  }

  /** Another recorder is heard only for its events. However old a stop is, it still ends the alarm. */
  private listenFor(command: AlarmCommand, trigger: Settings['startOn'][number], recorder: Server): void {
    for (const source of new Set([this.server, recorder])) {
      const selector = selectorOf(trigger, source.site.traffic.dialect);
      const onHeard = (heard: Heard): void => void this.resumed.then(() => this.onAction(command, heard, source));
      if (source === this.server || /^Event/i.test(selector.action))
        this.host.listen(source.site, selector, onHeard, command === 'start' ? this.host.maxAge() : 0);
    }
  }

  private createAlarm(recorder: Site, save: (state: AlarmState) => void): Alarm {
    const {
      name,
      priority,
      cameras,
      monitors,
      eventType: type,
      foreignKey,
      stopAfter,
      escalateAfter,
      retrigger,
      ...lists
    } = this.settings;
    const { id } = this.host.node;
    const actions = {
      start: lists.startActions,
      acknowledge: lists.acknowledgeActions,
      escalate: lists.escalateActions,
      stop: lists.stopActions,
    };
    const timing = {
      stopAfterMs: stopAfter * 1000 || undefined,
      escalateAfterMs: escalateAfter * 1000 || undefined,
      retrigger,
    };
    const event = type === undefined ? undefined : { traffic: recorder.traffic, type, foreignKey };
    const outlets = { save, changed: (transition: Transition) => this.announce(transition, {}) };
    const { traffic, inventory } = this.server.site;
    const { arbiter, alarms } = this.server.control;
    return new Alarm(
      { traffic, inventory, arbiter, alarms },
      { id, name: name || id, priority, cameras, monitors, actions, event, ...timing },
      outlets,
    );
  }

  /** A mistake shows on deploy and not in the emergency, but the alarm still does all that it can. */
  private checkSettings(): void {
    const { cameras, monitors, startActions, acknowledgeActions, escalateActions, stopActions } = this.settings;
    const { inventory, traffic } = this.server.site;
    if (monitors.length > 0 && cameras.length > monitors.length)
      this.host.node.warn('There are more cameras than monitors, so the last ones are never shown.');
    this.host.checkNames([
      ...cameras.map((camera) => () => inventory.numberOf('camera', camera)),
      ...monitors.map((monitor) => () => inventory.numberOf('monitor', monitor)),
      ...[...startActions, ...acknowledgeActions, ...escalateActions, ...stopActions].map(
        (action) => () => traffic.prepare(action),
      ),
    ]);
  }

  private async onInput(msg: Message, send: (msg: Message) => void): Promise<undefined> {
    const { command, by } = validate(inputSchema, withPayload({}, msg.payload, 'command'), 'BAD_INPUT', 'msg.payload');
    await this.resumed;
    const cause = this.host.causeOf(msg);
    const who = by === undefined || by === null ? (cause.user ?? null) : excerpt(String(by));
    const transition = this.alarm.command(command, {
      by: who,
      cause: { ...cause, user: cause.user ?? who ?? undefined },
    });
    if (!transition) return;
    this.showState();
    // A copy, so that a catch node gets the msg as it came.
    send({ ...this.host.RED.util.cloneMessage(msg), payload: transition.change });
    await transition.delivered;
  }

  private onAction(command: AlarmCommand, heard: Heard, source: Server): void {
    if (heard.sender === this.alarm || this.host.isClosed) return;
    const { action, round } = heard;
    const origin = this.alarm.classify(heard);
    if (origin === 'own') return;
    const isRecorderEvent = origin === 'foreign';
    const commandSource: CommandSource = {
      by: excerpt(action.name),
      cause: this.host.causeOf({ gevi: { round } }),
      isRecorderEvent,
    };
    const transition = this.alarm.command(command, commandSource);
    if (transition) this.announce(transition, { gevi: actionMessage(this.host.RED, heard, source).gevi });
  }

  private announce({ change, delivered }: Transition, msg: Message): void {
    this.showState();
    this.host.send({ ...msg, topic: change.name, payload: change });
    this.reportFailure(delivered, { topic: change.name, payload: structuredClone(change) });
  }

  private reportFailure(delivered: Promise<void>, msg: Message = {}): void {
    delivered.catch((error: unknown) => {
      if (!this.host.isClosed) this.host.node.error(asGeviError(error), msg);
    });
  }

  /** A running alarm shows even while the link is down. */
  private showState(): void {
    const alarm = this.alarm as Alarm | undefined;
    if (!alarm) return;
    const { state } = alarm.summary;
    const link = this.server.site.link.state;
    if (link === 'connected') this.host.status.show(STATUS[state]);
    else if (state === 'idle') this.host.status.showLink(link);
    else this.host.status.showAlways({ ...STATUS[state], shape: 'ring' });
  }
}
