import { asGeviError } from '../../src/common/errors';
import { excerpt, someOf } from '../../src/common/wording';
import type { Transition } from '../../src/control/alarms/alarm';
import { AlarmGroup } from '../../src/control/alarms/alarm-group';
import { alarmStateSchema, keyOf, nodeOf, type AlarmChange, type AlarmCommand } from '../../src/control/alarms/state';
import { readAlarm, type AlarmRequest } from '../../src/control/commands/alarm';
import { AlarmDispatcher } from '../../src/control/commands/alarm-dispatcher';
import type { Front } from '../../src/control/commands/front';
import { restoreLegacyAlarm } from '../../src/control/state/legacy';
import { sendAll } from '../../src/site/send-all';
import type { Cause, Heard } from '../../src/site/traffic';
import { actionMsg, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import type { Server } from '../../host/server-node';
import { readLegacy } from '../../host/state-place';
import { frontOf } from '../common/front';
import { STATUS_TEXTS } from '../common/status';
import { AlarmKeys } from '../../src/control/commands/alarm-keys';
import { AlarmParts } from './parts';
import { PARTS, settingsSchema, type Settings } from './settings';
import { alarmStatus } from './status';
import { STATUS, TEXTS } from './texts';
import { listenForTriggers } from './triggers';

/** Connects a node to its alarms: msgs and actions in, changes and failures out. */
export class AlarmController {
  private readonly settings: Settings;
  private readonly parts: AlarmParts;
  private readonly keys: AlarmKeys;
  private readonly server: Server;
  private readonly recorder: Server | undefined;
  private readonly event: ReturnType<AlarmParts['readEvent']>;
  private readonly dispatcher: AlarmDispatcher;
  private alarms: AlarmGroup | undefined;

  constructor(private readonly host: NodeHost) {
    const { eventServer } = (this.settings = host.settings(settingsSchema, PARTS));
    const parts = (this.parts = new AlarmParts(host, this.settings));
    const showStatus = (): void => this.showStatus();
    this.server = host.useServer(showStatus);
    this.keys = new AlarmKeys(this.settings, this.server.site);
    this.dispatcher = new AlarmDispatcher(this.keys, this.server.site.inventory);
    this.event = parts.readEvent();
    this.recorder =
      eventServer === undefined
        ? this.server
        : parts.attempt(STATUS.noRecorder(), TEXTS.otherRecorder(), () => host.useOtherServer(eventServer, showStatus));
    this.enrol(this.server.control.alarms.users);
    if (this.recorder && this.event) this.enrol(this.recorder.control.recordings.users);
    host.prepare(() => this.resume());
    const { settings, keys, server, recorder } = this;
    listenForTriggers(host, { settings, parts, keys, server, recorder }, (...trigger) => this.onAction(...trigger));
    host.onInput((msg, send) => this.onInput(msg, send));
  }

  /** What has no user once the flows have started is ended. */
  private enrol(users: Set<string>): void {
    users.add(this.host.node.id);
    this.host.onClose(() => void users.delete(this.host.node.id));
  }

  private async resume(): Promise<void> {
    const { host, server, keys, recorder } = this;
    const { traffic, inventory } = server.site;
    const { arbiter, alarms, ptz } = server.control;
    const legacy = await readLegacy(host.node, 'alarm', alarmStateSchema);
    if (host.isClosed) return;
    const event = this.event && recorder && { ...this.event, recordings: recorder.control.recordings };
    const { id } = host.node;
    if (legacy) restoreLegacyAlarm({ id, name: this.settings.name || id }, legacy.value, server.control, event);
    const group = (this.alarms = new AlarmGroup(
      { traffic, inventory, arbiter, alarms, ptz },
      this.parts.read(server.site, keys, event),
      (key) => keys.detailsOf(key),
      (transition) => this.announce(transition, {}),
    ));
    host.onClose(() => group.close());
    host.onClose(server.site.onListed(() => group.namesChanged()));
    this.reportFailure(Promise.all(group.resume(keys.isInDoubt)));
    host.onClose(
      alarms.addNode(id, {
        keys,
        state: () => group.state,
        carryOut: (request, cause, warn) =>
          this.carryOut(group, request, cause, warn, (change) => host.send({ topic: change.name, payload: change })),
        onStopRefused: () => this.showStatus(),
      }),
    );
    this.warnOfUnheardContacts();
    this.showStatus();
    if (legacy) void Promise.all([server.saved(), recorder?.saved()]).then(() => legacy.clear());
  }

  private warnOfUnheardContacts(): void {
    const { site, control } = this.server;
    // A deploy has left it open.
    if (site.link.state === 'connected') return;
    const unheard = [...control.alarms.runningOn(this.host.node.id)]
      .map(({ outline }) => Number(keyOf(outline.id) ?? NaN))
      .filter(
        (contact) =>
          !Number.isNaN(contact) &&
          (!this.settings.perTopic || this.keys.contacts?.has(contact)) &&
          site.states.of('contact').get(contact)?.stale !== false,
      );
    if (unheard.length > 0) this.host.warnOnce(TEXTS.contactsUnheard({ contacts: someOf(unheard) }));
  }

  private async onInput(msg: Msg, send: (msg: Msg) => void): Promise<undefined> {
    if (!this.alarms) return;
    // Copies, so that a catch node gets the msg as it came.
    const tell = (change: AlarmChange): void => send({ ...this.host.RED.util.cloneMessage(msg), payload: change });
    const front = frontOf(this.host);
    const request = readAlarm(msg.payload, this.keys, { key: msg.key, topic: msg.topic, cameras: msg.cameras }, front);
    await this.carryOut(this.alarms, request, this.host.causeOf(msg), front.warn, tell);
  }

  private async carryOut(
    alarms: AlarmGroup,
    request: AlarmRequest,
    cause: Cause,
    warn: Front['warn'],
    tell: (change: AlarmChange) => void,
  ): Promise<boolean> {
    const source = { by: request.by ?? cause.user ?? null, cause: { ...cause, user: cause.user ?? request.by } };
    const transitions = this.dispatcher.carryOut(alarms, request, source, warn);
    if (transitions.length === 0 && request.command === 'stop') await this.repeatStop(cause);
    if (transitions.length === 0) return false;
    this.showStatus();
    for (const { change } of transitions) tell(change);
    await sendAll(transitions, ({ delivered }) => delivered);
    return true;
  }

  private onAction(command: AlarmCommand, key: string | undefined, heard: Heard, source: Server): void {
    void (this.host.preparing ?? Promise.resolve()).then(() => {
      const { alarms, host, event } = this;
      if (!alarms || host.isClosed || (typeof heard.sender === 'string' && nodeOf(heard.sender) === host.node.id))
        return;
      if (command === 'stop' && key !== undefined && !alarms.isRunning(key) && !this.keys.detailsOf(key)) return;
      const origin = event && this.recorder?.control.recordings.classify(host.node.id, event.type, heard);
      if (origin === 'own') return;
      const { gevi } = actionMsg(heard, source);
      const cause = host.causeOf({ gevi: { round: heard.round } });
      try {
        const by = excerpt(heard.action.name);
        const transitions = this.dispatcher.carryOut(
          alarms,
          { command, key, isState: key !== undefined },
          { by, cause, isRecorderEvent: origin === 'foreign' },
          host.warnOnce,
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

  private announce({ change, delivered }: Transition, msg: Msg): void {
    this.showStatus();
    this.host.send({ ...msg, topic: change.name, payload: change });
    this.reportFailure(delivered, { topic: change.name, payload: structuredClone(change) });
  }

  private reportFailure(delivered: Promise<unknown>, msg: Msg = {}): void {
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
    const summary = {
      state: alarms.state,
      count: this.keys.isKeyed ? alarms.running : undefined,
      isStale: alarms.isStale,
    };
    const mistake = wasStopRefused ? STATUS_TEXTS.stopRefused() : this.parts.mistake;
    host.status.showSteady(
      alarmStatus(summary, link, isOwing, mistake),
      link !== 'connected' || isOwing || wasStopRefused,
    );
  }
}
