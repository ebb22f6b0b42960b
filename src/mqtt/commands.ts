import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { notUnderstood, wordIn } from '../common/payload';
import { isRecord } from '../common/records';
import { validate } from '../common/validation';
import { referenceSchema } from '../inventory/references';
import type { Received } from './session';
import { alarmIn, cameraLabel } from './topics';
import type { Site } from '../site/site';
import type { Cause } from '../site/traffic';
import { ALARM_COMMANDS } from '../control/alarms/state';
import { readRequest as readContactRequest } from '../control/contact-request';
import type { Control } from '../control/control';
import { readRequest as readPtzRequest, settingsSchema as ptzSchema } from '../control/ptz/request';
import { refuseOtherDevice } from './read-command';

/** Carries out what comes on the `set` topics, through the code that the nodes use. */
export class MqttCommands {
  constructor(
    private readonly site: Pick<Site, 'inventory' | 'switchboard'>,
    private readonly control: Pick<Control, 'ptz' | 'outputs' | 'alarms'>,
    private readonly postPicture: (camera: number) => Promise<void>,
  ) {}

  async carryOut(
    { topic, payload: bytes, isRetained }: Received,
    payload: unknown,
    cause: Cause,
  ): Promise<{ confirmed?: boolean; changed?: boolean }> {
    if (isRetained)
      throw new GeviError(
        'FORBIDDEN',
        'A retained command is never carried out. Clear it, and send it without retain.',
      );
    if (bytes.length > LIMITS.lineBytes) throw new GeviError('LIMIT_EXCEEDED', 'A command can have 64 KB at most.');
    const [kind = '', level = '', part] = topic.split('/');
    if (kind === 'alarm') return this.alarm(level, payload, cause);
    if (!/^\d{1,9}$/.test(level))
      throw new GeviError('BAD_INPUT', 'The topic must hold the global number of the device.');
    const number = Number(level);
    refuseOtherDevice(payload, kind, number);
    if (kind === 'monitor') return this.monitor(number, payload, cause);
    if (kind === 'contact') return this.contact(number, payload, cause);
    if (part === 'picture') return this.postPicture(number).then(() => ({}));
    const { request } = readPtzRequest(ptzSchema.parse({ camera: number }), payload, this.site.inventory, () => []);
    return this.control.ptz.steer(number, request, this, cause);
  }

  /** No stop can come while the broker is away. */
  stopMoves(): void {
    this.control.ptz.release(this);
  }

  close(): void {
    this.stopMoves();
    this.control.outputs.release(this);
  }

  private async monitor(monitor: number, payload: unknown, cause: Cause): Promise<{ confirmed?: boolean }> {
    const { inventory, switchboard } = this.site;
    const given = isRecord(payload) ? payload.camera : payload;
    const labelled = Number(/\((\d+)\)$/.exec(typeof given === 'string' ? given : '')?.[1]);
    const isLabel = given === cameraLabel(labelled, inventory.nameOf('camera', labelled));
    const reference = validate(referenceSchema, isLabel ? labelled : given, 'BAD_INPUT', 'the payload');
    if (reference === undefined) throw notUnderstood(payload, "a camera's number or name, or 0");
    const camera = inventory.numberOf('camera', reference);
    const [result] = await switchboard.apply(
      [camera === 0 ? { command: 'clear', monitor } : { command: 'switch', monitor, camera }],
      cause,
    );
    return { confirmed: result?.confirmed };
  }

  private contact(contact: number, payload: unknown, cause: Cause): Promise<{ confirmed: boolean }> {
    const { isOn, pulseMs } = readContactRequest({ contact, pulse: undefined }, { payload });
    const { outputs } = this.control;
    return pulseMs === undefined ? outputs.set(contact, isOn, cause) : outputs.pulse(contact, pulseMs, this, cause);
  }

  private async alarm(level: string, payload: unknown, cause: Cause): Promise<object> {
    const word = isRecord(payload) ? payload.command : payload;
    const command = ALARM_COMMANDS.find((each) => each === wordIn(word));
    if (!command) throw notUnderstood(payload, 'start, acknowledge or stop');
    // It would be taken to mean every alarm of the node.
    if (isRecord(payload) && 'key' in payload)
      throw new GeviError('BAD_INPUT', 'The key belongs in the topic: alarm/NODE:KEY/set.');
    const { node, key } = alarmIn(level);
    return { changed: await this.control.alarms.command(node, key, command, cause) };
  }
}
