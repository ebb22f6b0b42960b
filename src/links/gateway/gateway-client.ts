import { z } from 'zod';
import type { DeviceList } from '../../actions/devices';
import { problemOf } from '../../common/errors';
import { validate } from '../../common/validation';
import { CallError } from '../remote/call-error';
import { Channel } from '../remote/channel';
import type { RemoteSettings, Secrets } from '../remote/settings';
import { collectPieces } from './collect-pieces';
import { gatewayService, piecesOf, type CallName } from './contract';
import { TEXTS } from './texts';

const CALL_DEADLINE_MS = 5000;
const SETUP_DEADLINE_MS = 120_000;

// proto3 leaves out a value that is zero or empty.
const text = z.string().default('');
const number = z.number().default(0);
const flag = z.boolean().default(false);

const descriptionSchema = z.object({ product: text, role: text, eventsPort: number, hasSetup: flag });
const devices = z.array(
  z.object({
    number,
    name: text,
    location: z.string().optional(),
    ptz: z.boolean().optional(),
    channel: z.number().optional(),
    online: z.boolean().optional(),
    camera: z.number().optional(),
  }),
);
const listSchema = z.object({ cameras: devices, monitors: devices, contacts: devices, presets: devices });
const routesSchema = z.object({
  routes: z.array(z.object({ monitor: number, camera: z.number().optional(), stale: flag })),
});
const sendReplySchema = z.object({
  clock: number,
  outcomes: z.array(z.object({ index: number, confirmed: flag, errorCode: text, errorMessage: text })),
});

export type Description = z.infer<typeof descriptionSchema>;
export type SendReply = z.infer<typeof sendReplySchema>;

function readReply<T>(schema: z.ZodType<T>, reply: unknown): T {
  try {
    return validate(schema, reply, 'LINK_LOST', TEXTS.theReply());
  } catch (error) {
    throw new CallError('LINK_LOST', TEXTS.badReply(), problemOf(error));
  }
}

/** The gateway's calls, with their replies checked. */
export class GatewayClient {
  readonly channel: Channel;

  constructor(settings: RemoteSettings, secrets: Secrets) {
    this.channel = new Channel(settings, secrets);
  }

  describe(): Promise<Description> {
    return this.ask('Describe', descriptionSchema);
  }

  async listDevices(): Promise<DeviceList> {
    const [list, { routes }] = await Promise.all([
      this.ask('ListDevices', listSchema),
      this.ask('ListRoutes', routesSchema),
    ]);
    const shown = new Map(routes.filter(({ stale }) => !stale).map(({ monitor, camera }) => [monitor, camera ?? null]));
    return { ...list, monitors: list.monitors.map((monitor) => ({ ...monitor, camera: shown.get(monitor.number) })) };
  }

  async *send(
    commands: { text: string; notAfter: number; rank?: number }[],
    instance: string,
    deadlineMs: number,
  ): AsyncGenerator<SendReply> {
    for await (const reply of this.channel.download(gatewayService().Send, { commands, instance }, deadlineMs)) {
      yield readReply(sendReplySchema, reply);
    }
  }

  /** The bytes are empty where the setup is still at `knownRevision`. */
  readSetup(knownRevision = ''): Promise<{ revision: string; bytes: Buffer }> {
    return collectPieces(this.channel.download(gatewayService().ReadSetup, { knownRevision }, SETUP_DEADLINE_MS));
  }

  async writeSetup(bytes: Buffer, replacedRevision: string): Promise<void> {
    await this.channel.upload(gatewayService().WriteSetup, piecesOf(bytes, replacedRevision), SETUP_DEADLINE_MS);
  }

  private async ask<T>(call: CallName, schema: z.ZodType<T>): Promise<T> {
    return readReply(schema, await this.channel.call(gatewayService()[call], {}, CALL_DEADLINE_MS));
  }
}
