import { asGeviError } from '../../src/common/errors';
import { inWords } from '../../src/common/messages';
import { excerpt, quoted } from '../../src/common/wording';
import { AlarmGroup } from '../../src/control/alarms/alarm-group';
import type { Transition } from '../../src/control/alarms/alarm-settings';
import {
  alarmId,
  alarmStateSchema,
  keyOf,
  nodeOf,
  type AlarmChange,
  type AlarmCommand,
} from '../../src/control/alarms/state';
import { readAlarm, type AlarmRequest } from '../../src/control/commands/alarm';
import { AlarmDispatcher, nodeOfAlarm } from '../../src/control/commands/alarm-dispatcher';
import type { Front } from '../../src/control/commands/front';
import { restoreLegacyAlarm } from '../../src/control/state/legacy';
import { sendAll } from '../../src/site/send-all';
import type { Cause, Heard } from '../../src/site/traffic';
import { actionMsg, isFromServer, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { fullName } from '../../host/node-names';
import type { Server } from '../../host/server-node';
import { readLegacy } from '../../host/state-place';
import { frontOf } from '../common/front';
import { STATUS_TEXTS } from '../common/status';
import { AlarmKeys } from '../../src/control/commands/alarm-keys';
import { adoptContacts, warnOfUnheardContacts } from './contacts';
import { AlarmParts } from './parts';
import { AlarmRecorders } from './recorders';
import { PARTS, settingsSchema, type Settings } from './settings';
import { alarmStatus } from './status';
import { STATUS, TEXTS } from './texts';
import { listenForTriggers } from './triggers';
import { UnlistedDevices } from './unlisted';

/** Connects a node to its alarms: msgs and actions in, changes and failures out. */
export class AlarmController {
  private readonly settings: Settings;
  private readonly parts: AlarmParts;
  private readonly keys: AlarmKeys;
  private readonly server: Server;
  private readonly recorder: Server | undefined;
  private readonly recorders: AlarmRecorders | undefined;
  private readonly event: ReturnType<AlarmParts['readEvent']>;
  private readonly dispatcher: AlarmDispatcher;
  private unlisted: UnlistedDevices | undefined;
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
    // What has no user once the flows have started is ended.
    const { users } = this.server.control.alarms;
    users.add(host.node.id);
    host.onClose(() => void users.delete(host.node.id));
    const { namedBy } = this.server.control.areas;
    if (this.settings.area !== undefined) namedBy.set(host.node.id, this.settings.area);
    host.onClose(() => void namedBy.delete(host.node.id));
    this.recorders = this.recorder && this.event && new AlarmRecorders(host, this.server, this.recorder, showStatus);
    host.prepare(() => this.resume());
    const { settings, keys, server, recorder } = this;
    listenForTriggers(host, { settings, parts, keys, server, recorder }, (...trigger) => this.onAction(...trigger));
    host.onInput((msg, send) => this.onInput(msg, send));
  }

  private async resume(): Promise<void> {
    const { host, server, keys, recorder } = this;
    const { traffic, inventory } = server.site;
    const { arbiter, alarms, alarmOutputs, areas, timers } = server.control;
    const legacy = await readLegacy(host.node, 'alarm', alarmStateSchema);
    if (host.isClosed) return;
    const event = this.event && this.recorders && { ...this.event, recordings: this.recorders };
    const legacyEvent = this.event && recorder && { ...this.event, recordings: recorder.control.recordings };
    const { id } = host.node;
    if (legacy) restoreLegacyAlarm({ id, name: this.settings.name || id }, legacy.value, server.control, legacyEvent);
    const group = (this.alarms = new AlarmGroup(
      { traffic, inventory, arbiter, alarms, alarmOutputs, areas, timers },
      this.parts.read(server.site, keys, event),
      (key) => keys.detailsOf(key),
      { unasked: (transition) => this.announce(transition, {}), changed: () => this.showStatus() },
    ));
    host.onClose(() => group.close());
    this.unlisted = new UnlistedDevices(host, this.settings, server.site, () => this.showStatus());
    host.onClose(server.site.onListed(() => group.namesChanged()));
    this.reportFailure(Promise.all(group.resume(keys.isInDoubt)));
    host.onClose(
      alarms.addNode(id, {
        keys,
        label: fullName(this.settings.name, host.instance),
        carryOut: (request, cause, warn) =>
          this.carryOut(group, request, cause, warn, (change) => host.send({ topic: change.name, payload: change })),
        onStopRefused: () => this.showStatus(),
        onFaulty: ({ name }) =>
          host.node.warn(inWords(TEXTS.faulty({ name: quoted(name), limit: this.settings.chatterLimit }))),
      }),
    );
    warnOfUnheardContacts(host, server, keys);
    host.catchUp(server, () => this.onCaughtUp(group));
    this.showStatus();
    if (legacy) void Promise.all([server.saved(), recorder?.saved()]).then(() => legacy.clear());
  }

  private onCaughtUp(group: AlarmGroup): void {
    const { host, server, settings } = this;
    const { area, delay } = settings;
    if (area !== undefined || delay > 0) this.adoptContacts(group);
    if (area === undefined) return;
    const { areas } = server.control;
    const checkArea = (): void => {
      if (!areas.summary(area)?.isDefined) host.warnOnce(TEXTS.undefinedArea({ name: quoted(area) }));
    };
    areas.on('listed', checkArea);
    host.onClose(() => void areas.off('listed', checkArea));
    checkArea();
  }

  private adoptContacts(group: AlarmGroup, only?: string): void {
    const transitions = adoptContacts(this.server.site, this.keys, group, this.host.causeOf({}), only);
    for (const transition of transitions) this.announce(transition, {});
    this.showStatus();
  }

  private async onInput(msg: Msg, send: (msg: Msg) => void): Promise<undefined> {
    if (!this.alarms) return;
    // Copies, so that a catch node gets the msg as it came.
    const tell = (change: AlarmChange): void => send({ ...this.host.RED.util.cloneMessage(msg), payload: change });
    const front = frontOf(this.host);
    const request = readAlarm(msg.payload, this.keys, { key: msg.key, topic: msg.topic, cameras: msg.cameras }, front);
    const [{ id }, cause] = [request, this.host.causeOf(msg)];
    if (id === undefined || id === alarmId(this.host.node.id, this.keys.isKeyed ? keyOf(id) : null))
      await this.carryOut(this.alarms, request, cause, front.warn, tell, isFromServer(msg));
    else await nodeOfAlarm(this.server.control, id).carryOut(request, cause, front.warn);
  }

  private async carryOut(
    alarms: AlarmGroup,
    request: AlarmRequest,
    cause: Cause,
    warn: Front['warn'],
    tell: (change: AlarmChange) => void,
    isHeard = false,
  ): Promise<boolean> {
    const { command, key, by, reason } = request;
    const source = { by: by ?? cause.user ?? null, reason, isHeard, cause: { ...cause, user: cause.user ?? by } };
    const { transitions, hasChanged } = this.dispatcher.carryOut(alarms, request, source, warn);
    if (command === 'bypass' && typeof key === 'string') this.adoptContacts(alarms, this.keys.keyFor(key));
    this.showStatus();
    if (!hasChanged && command === 'stop') await this.repeatStop(cause);
    for (const { change } of transitions) tell(change);
    await sendAll(transitions, ({ delivered }) => delivered);
    return hasChanged;
  }

  private onAction(
    command: AlarmCommand,
    key: string | undefined,
    heard: Heard,
    source: Server,
    isVague = false,
  ): void {
    const { alarms, host, event } = this;
    if (host.preparing) {
      void host.preparing.then(() => this.onAction(command, key, heard, source, isVague));
      return;
    }
    if (!alarms || host.isClosed || (typeof heard.sender === 'string' && nodeOf(heard.sender) === host.node.id)) return;
    if (command === 'stop' && key !== undefined && !alarms.known(key)) return;
    const origin = event && this.recorders?.classify(host.node.id, event.type, heard);
    if (origin === 'own') return;
    const { gevi } = actionMsg(heard, source);
    const cause = host.causeOf({ gevi: { round: heard.round } });
    try {
      const isState = key !== undefined;
      const { transitions } = this.dispatcher.carryOut(
        alarms,
        { command, key, isState, isCause: !isVague && (isState || this.settings.stopOn.length > 0) },
        {
          by: excerpt(heard.action.name),
          cause,
          tick: heard.tick,
          isHeard: true,
          isRecorderEvent: origin === 'foreign',
        },
        host.warnOnce,
      );
      this.showStatus();
      for (const transition of transitions) this.announce(transition, { gevi: structuredClone(gevi) });
      if (transitions.length === 0 && command === 'stop')
        this.reportFailure(this.repeatStop(host.causeOf({})), { gevi });
    } catch (error) {
      host.report(asGeviError(error), { gevi });
    }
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
    const isOwing = [this.server, ...(this.recorders?.servers ?? [])].some((server) => server.isOwing(host.node.id));
    const wasStopRefused = alarms.unkeyed?.wasStopRefused ?? false;
    const { area } = this.settings;
    const summary = {
      state: alarms.state,
      count: this.keys.isKeyed ? alarms.running : undefined,
      isStale: alarms.isStale,
      isDisarmed: area !== undefined && this.server.control.areas.gate(area)?.armedAt === Infinity,
      counts: alarms.counts,
    };
    const mistake = wasStopRefused ? STATUS_TEXTS.stopRefused() : (this.parts.mistake ?? this.unlisted?.mistake);
    host.status.showSteady(
      alarmStatus(summary, link, isOwing, mistake),
      link !== 'connected' || isOwing || wasStopRefused,
    );
  }
}
