// What `gevi bridge` and its client agree on, beside the .proto file.
import { join } from 'node:path';
import { z } from 'zod';
import { MEGABYTE } from '../../common/limits';
import { protoLoader, type Method } from '../remote/grpc';

const PROTO_FILE = join(__dirname, '../../../../proto/geviflow/bridge/v1/bridge.proto');

export const EVENTS_PATH = '/ws/events';
const PIECE_BYTES = MEGABYTE;

export type CallName = 'Describe' | 'ListDevices' | 'ListRoutes' | 'Send' | 'ReadSetup' | 'WriteSetup';

let service: Record<CallName, Method> | undefined;

export function gatewayService(): Record<CallName, Method> {
  const load = (): unknown =>
    protoLoader().loadSync(PROTO_FILE, { longs: Number, arrays: true })['geviflow.bridge.v1.Bridge'];
  return (service ??= load() as Record<CallName, Method>);
}

export function piecesOf(bytes: Buffer, revision: string): { revision?: string; content: Buffer }[] {
  return Array.from({ length: Math.max(1, Math.ceil(bytes.length / PIECE_BYTES)) }, (_, index) => ({
    ...(index === 0 && { revision }),
    content: bytes.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES),
  }));
}

export const pieceSchema = z.object({ revision: z.string().default(''), content: z.instanceof(Buffer).optional() });

const roleSchema = z.enum(['primary', 'standby']);

const pairSchema = z.object({
  active: roleSchema,
  /** It has shown no sign of life since it took over. */
  silent: z.boolean().optional(),
  /** The server that is not in charge. `served`, where the gateway sends to both: whether it takes its copies. */
  spare: z.object({
    address: z.string(),
    connected: z.boolean(),
    problem: z.string().optional(),
    served: z.boolean().optional(),
  }),
});
export type PairState = z.infer<typeof pairSchema>;

const owedEndSchema = z.object({
  command: z.string(),
  address: z.string(),
  since: z.iso.datetime(),
  refused: z.boolean(),
});

const upstream = { connected: z.boolean(), problem: z.string().optional() };

/** A client ignores a message of any other type, so that later releases can add some. */
export const eventSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('hello'),
    instance: z.string(),
    seq: z.int(),
    clock: z.number(),
    pair: pairSchema.optional(),
    ...upstream,
  }),
  z.object({
    type: z.literal('action'),
    seq: z.int(),
    text: z.string(),
    clock: z.number(),
    age: z.number(),
    replayed: z.boolean().optional(),
  }),
  z.object({ type: z.literal('upstream'), seq: z.int(), replayed: z.boolean().optional(), ...upstream }),
  z.object({ type: z.literal('pair'), seq: z.int(), replayed: z.boolean().optional(), pair: pairSchema }),
  z.object({ type: z.literal('owed'), ends: z.array(owedEndSchema) }),
  z.object({ type: z.literal('ended'), server: roleSchema, command: z.string() }),
  z.object({ type: z.literal('position'), seq: z.int(), clock: z.number() }),
  z.object({ type: z.literal('gap'), reason: z.string(), missed: z.int().optional() }),
  z.object({ type: z.literal('warning'), message: z.string() }),
]);
export type GatewayEvent = z.infer<typeof eventSchema>;
