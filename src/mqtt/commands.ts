import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { defineTexts, type Message } from '../common/messages';
import { isRecord } from '../common/records';
import { keyOf, nodeOf } from '../control/alarms/state';
import { commandAlarmNode } from '../control/commands/alarm-dispatcher';
import { commandArea } from '../control/commands/area';
import { carryOutContact, readContact } from '../control/commands/contact';
import { PAYLOAD_WORDS, type Front } from '../control/commands/front';
import { Input } from '../control/commands/input';
import { carryOutPtz, readPtz } from '../control/commands/ptz';
import { readSwitch } from '../control/commands/switch';
import type { Control } from '../control/control';
import type { Site } from '../site/site';
import type { Cause } from '../site/traffic';
import type { MqttCommand } from './read-command';
import type { Received } from './session';
import { alarmIn, areaIn, cameraLabel } from './topics';

export const COMMAND_TEXTS = defineTexts('mqtt.commands', {
  retained: {
    en: 'A retained command is never carried out. Clear it, and send it without retain.',
    de: 'Ein Befehl mit Retain wird nie ausgeführt. Löschen Sie ihn, und senden Sie ihn ohne Retain.',
  },
  tooLong: { en: 'A command can have 64 KB at most.', de: 'Ein Befehl darf höchstens 64 KB haben.' },
  noNumber: {
    en: 'The topic must hold the global number of the device.',
    de: 'Das Topic muss die globale Nummer des Geräts enthalten.',
  },
  otherAlarm: {
    en: 'The id is that of another alarm than the topic names.',
    de: 'Die id gehört zu einem anderen Alarm als dem, den das Topic nennt.',
  },
  switchedOff: {
    en: 'Commands are switched off in the gevi-mqtt node.',
    de: 'Befehle sind im Node gevi-mqtt ausgeschaltet.',
  },
  sharedPrefix: {
    en: 'Another client has this prefix too, so it is not clear which site is meant.',
    de: 'Ein anderer Client hat dasselbe Präfix, daher ist unklar, welcher Standort gemeint ist.',
  },
  stopped: { en: 'The node was stopped.', de: 'Der Node wurde angehalten.' },
  badPictureSettings: {
    en: "The server's picture settings are wrong.",
    de: 'Die Bildeinstellungen des Servers sind falsch.',
  },
});

export const MQTT_FRONT: Omit<Front, 'warn'> = {
  words: PAYLOAD_WORDS,
  refusesOtherDevice: true,
  namesForeignFields: true,
  cameraZeroClears: true,
  alarmNeedsWord: true,
};

/** Those of the picture node. Over MQTT a picture is always live. */
const PICTURE_FIELDS = ['camera', 'time', 'start', 'end'];

interface Outcome {
  confirmed?: boolean;
  changed?: boolean;
}

/** Hands what comes on the `set` topics to the commands. */
export class MqttCommands {
  constructor(
    private readonly site: Pick<Site, 'inventory' | 'switchboard'>,
    private readonly control: Pick<Control, 'ptz' | 'outputs' | 'alarms' | 'areas' | 'timers'>,
    private readonly postPicture: (camera: number) => Promise<void>,
  ) {}

  async carryOut(
    { topic, payload: bytes, isRetained }: Received,
    { id, payload }: Pick<MqttCommand, 'id' | 'payload'>,
    cause: Cause,
    warn: (warning: Message) => void,
  ): Promise<Outcome> {
    if (isRetained) throw new GeviError('FORBIDDEN', COMMAND_TEXTS.retained());
    if (bytes.length > LIMITS.lineBytes) throw new GeviError('LIMIT_EXCEEDED', COMMAND_TEXTS.tooLong());
    const { site, control } = this;
    const front = { ...MQTT_FRONT, warn };
    const [kind = '', level = '', part] = topic.split('/');
    if (kind === 'alarm')
      return { changed: await commandAlarmNode(control, this.alarmMeant(level, id), payload, front, cause) };
    if (kind === 'area')
      return { changed: commandArea(control, { area: areaIn(level), topic: 'mqtt' }, payload, front, cause) };
    if (!/^\d{1,9}$/.test(level)) throw new GeviError('BAD_INPUT', COMMAND_TEXTS.noNumber());
    const number = Number(level);
    if (kind === 'contact')
      return carryOutContact(control, readContact(payload, { contact: number }, site.inventory, front), this, cause);
    if (kind === 'monitor') {
      const change = readSwitch(this.withoutLabel(payload), { monitor: number }, site.inventory, front);
      const [result] = await site.switchboard.apply([change], cause);
      return { confirmed: result?.confirmed };
    }
    if (part !== 'picture')
      return carryOutPtz(control, readPtz(payload, { camera: number }, site.inventory, front), this, cause);
    const input = new Input(payload, front, { camera: number });
    input.device('camera', 'camera', site.inventory);
    input.finish(PICTURE_FIELDS);
    return this.postPicture(number).then(() => ({}));
  }

  /** No stop can come while the broker is away. */
  stopMoves(): void {
    this.control.ptz.release(this);
  }

  close(): void {
    this.stopMoves();
    this.control.outputs.release(this);
  }

  /** An `id` labels the reply. But one that is the id of a door's alarm must not act on all doors of the node. */
  private alarmMeant(level: string, id: MqttCommand['id']): { node: string; addressed?: string } {
    const { node, key } = alarmIn(level);
    const keyInId = typeof id === 'string' && this.control.alarms.nodes.has(nodeOf(id)) ? keyOf(id) : null;
    if (keyInId === null) return { node, addressed: key ?? undefined };
    if (nodeOf(String(id)) !== node || (key ?? keyInId) !== keyInId)
      throw new GeviError('BAD_INPUT', COMMAND_TEXTS.otherAlarm());
    return { node, addressed: keyInId };
  }

  /** Home Assistant sends a camera as we have listed it, such as `Yard (3)`. */
  private withoutLabel(payload: unknown): unknown {
    const given = isRecord(payload) ? payload.camera : payload;
    const camera = Number(/\((\d+)\)$/.exec(typeof given === 'string' ? given : '')?.[1]);
    if (given !== cameraLabel(camera, this.site.inventory.nameOf('camera', camera))) return payload;
    return isRecord(payload) ? { ...payload, camera } : camera;
  }
}
