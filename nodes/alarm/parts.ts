import type { Selector } from '../../src/actions/action-index';
import { whyNoMatch } from '../../src/actions/selector-check';
import { asGeviError, GeviError, messageOf, within } from '../../src/common/errors';
import { inWords, type Message } from '../../src/common/messages';
import { refuseUnsetVariable } from '../../src/common/variables';
import { someOf } from '../../src/common/wording';
import type { AlarmSettings } from '../../src/control/alarms/alarm-settings';
import type { Recorder } from '../../src/control/alarms/recordings';
import { expandRanges } from '../../src/inventory/device-list';
import type { Site } from '../../src/site/site';
import { environmentValue } from '../common/environment';
import type { NodeHost } from '../common/node-host';
import { doubtAction, doubtActionNames } from '../common/slips';
import { ERROR_STATUS_TEXTS, STATUS_TEXTS } from '../common/status';
import type { AlarmKeys } from '../../src/control/commands/alarm-keys';
import { actionOf, outputsOf, placeIn, selectorOf, type Settings } from './settings';
import { STATUS, TEXTS } from './texts';

const DEVICE_LISTS = [
  ['cameras', 'camera'],
  ['monitors', 'monitor'],
  ['outputs', 'contact'],
] as const;

/** Reads an alarm's settings part by part. A mistake shows on deploy and not in the emergency, and the rest still works. */
export class AlarmParts {
  /** The status for the first mistake. */
  mistake: Message | undefined;

  constructor(
    private readonly host: NodeHost,
    private readonly settings: Settings,
  ) {}

  attempt<T>(mistake: Message, place: Message, work: () => T, recheck?: () => unknown): T | undefined {
    try {
      return within(place, work);
    } catch (error) {
      this.mistake ??= mistake;
      this.host.noteProblem(asGeviError(error), recheck);
      this.host.logMistake(asGeviError(error));
      return undefined;
    }
  }

  /** One that seems unable to match is reported, and listens all the same: the signature may be what is wrong. */
  selector(trigger: unknown, place: Message, site: Site): Selector {
    const { dialect } = site.traffic;
    const selector = selectorOf(trigger, dialect);
    this.attempt(STATUS_TEXTS.cannotMatch(), place, () => {
      const problem = whyNoMatch(selector, dialect);
      if (problem !== undefined) throw new GeviError('BAD_SETTINGS', problem);
    });
    this.warnOfDoubt(place, () => doubtActionNames(selector.action, site));
    return selector;
  }

  readEvent(): Omit<NonNullable<AlarmSettings['event']>, 'recordings'> | undefined {
    const { eventType: type, foreignKey } = this.settings;
    return this.attempt(STATUS.noRecorder(), TEXTS.recording(), () => {
      refuseUnsetVariable(type, TEXTS.theEventType());
      refuseUnsetVariable(foreignKey, TEXTS.theForeignKey());
      return type === undefined ? undefined : { type, foreignKey };
    });
  }

  read(
    site: Site,
    keys: AlarmKeys,
    event: (ReturnType<AlarmParts['readEvent']> & { recordings: Recorder }) | undefined,
  ): AlarmSettings {
    const { name, stopAfter, escalateAfter, priority, retrigger, catchUp, keepManual, pool } = this.settings;
    const { area, instruction, latch, chatterLimit, hold, outputsUntil, debounce, delay } = this.settings;
    const { id } = this.host.node;
    // One stop would end the recordings of all that share the key.
    if (keys.isKeyed && event?.foreignKey !== undefined)
      this.host.node.warn('The foreign key is not used: each of the alarms of this node gets one of its own.');
    return {
      ...{ id, name: name || id, priority, retrigger, catchUp, keepManual, pool },
      ...{ area, instruction, latch, chatterLimit, hold, outputsUntil, debounceMs: debounce, delayMs: delay * 1000 },
      ...this.readDevices(site, keys),
      marks: keys.isKeyed ? { isSpare: true } : undefined,
      actions: {
        start: this.readActions(site, 'startActions'),
        acknowledge: this.readActions(site, 'acknowledgeActions'),
        escalate: this.readActions(site, 'escalateActions'),
        stop: this.readActions(site, 'stopActions'),
      },
      event: event && keys.isKeyed ? { ...event, foreignKey: undefined } : event,
      stopAfterMs: stopAfter * 1000 || undefined,
      escalateAfterMs: escalateAfter * 1000 || undefined,
    };
  }

  private checkName(place: Message, check: () => unknown): void {
    this.attempt(ERROR_STATUS_TEXTS.UNKNOWN_NAME(), place, check, check);
  }

  private warnOfDoubt(place: Message, check: () => void): void {
    try {
      check();
    } catch (error) {
      this.host.node.warn(`${inWords(place)} is used as it is written. ${messageOf(error)}`);
    }
  }

  /** A bad action stays in its list, so that it fails again each time it is missed. */
  private readActions(site: Site, list: keyof Settings & `${string}Actions`): unknown[] {
    return this.settings[list].map((item, index) => {
      const place = placeIn(list, index);
      const action = this.attempt(ERROR_STATUS_TEXTS.BAD_ACTION(), place, () =>
        actionOf(item, (row) => environmentValue(this.host, row)),
      );
      const line =
        action === undefined
          ? undefined
          : this.attempt(ERROR_STATUS_TEXTS.BAD_ACTION(), place, () => site.traffic.prepare(action));
      if (line) this.warnOfDoubt(place, () => doubtAction(line, site));
      return action ?? { name: `${inWords(place)}, which could not be read on deploy,` };
    });
  }

  private readDevices({ inventory }: Site, keys: AlarmKeys): Pick<AlarmSettings, 'cameras' | 'monitors' | 'outputs'> {
    const { node } = this.host;
    const [cameras = [], monitors = [], outputs] = DEVICE_LISTS.map(([list, kind]) => {
      const place = TEXTS[list]();
      const references = this.attempt(ERROR_STATUS_TEXTS.UNKNOWN_NAME(), place, () =>
        expandRanges(inventory, kind, list === 'outputs' ? outputsOf(this.settings) : this.settings[list]),
      );
      for (const reference of references ?? []) this.checkName(place, () => inventory.numberOf(kind, reference));
      return references;
    });
    for (const check of keys.contacts?.nameChecks ?? []) this.checkName(TEXTS.contacts(), check);
    if (monitors.length > 0 && cameras.length > monitors.length)
      node.warn('There are more cameras than monitors, so the last ones are never shown.');
    const blind = monitors.length > 0 && cameras.length === 0 ? keys.contactsWithoutCamera : [];
    if (blind.length > 0)
      node.warn(`The inventory gives these contacts no camera, so their alarms show none: ${inWords(someOf(blind))}.`);
    if (keys.contacts && !this.settings.pool && monitors.length > Math.max(1, cameras.length))
      node.warn('A contact has one camera, so only the first monitor is used. Tick "pool" to use them all.');
    const { outputContacts, outputs: misnamed } = this.settings;
    if (misnamed.length > 0)
      this.host.warnOnce(outputContacts.length > 0 ? TEXTS.outputsNotUsed() : TEXTS.outputsNotKept());
    if (this.settings.hold && monitors.length === 0) this.host.warnOnce(TEXTS.holdWithoutMonitors());
    return { cameras, monitors, outputs };
  }
}
