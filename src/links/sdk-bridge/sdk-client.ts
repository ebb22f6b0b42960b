import { GeviError } from '../../common/errors';
import { Message } from '../../common/messages';
import { isRecord } from '../../common/records';
import { excerpt } from '../../common/wording';
import { Channel } from '../remote/channel';
import type { RemoteSettings } from '../remote/settings';
import { bindOperations, type Bindings, type Bound } from './bindings';
import { asFieldValue, listIn, noField, textIn, valueIn, type ProtoMessage } from './fields';
import type { Operation, ValueName } from './operations';
import { loadProtoFolder, type Field } from './proto-folder';
import { TEXTS } from './texts';

/** The bridge reads and writes a server's whole setup for each of these calls. */
export const CONFIGURATION_DEADLINE_MS = 60_000;

/** A function builds a value for the field that it is given. */
export type RequestValue = string | number | boolean | ((field: Field) => unknown);

export interface SdkRequest {
  operation: Operation;
  message: ProtoMessage;
}

/** The third-party bridge, through the user's own `.proto` files. */
export class SdkClient {
  readonly channel: Channel;
  readonly bindings: Bindings;
  /** Files that could not be read. */
  readonly problems: Message[];

  constructor(settings: RemoteSettings, protoFolder: string) {
    const { methods, problems } = loadProtoFolder(protoFolder);
    if (methods.length === 0)
      throw new GeviError('BAD_SETTINGS', problems[0] ?? TEXTS.noService({ folder: protoFolder }));
    this.bindings = bindOperations(methods, settings.bindings);
    this.problems = problems;
    this.channel = new Channel(settings);
  }

  can(operation: Operation): boolean {
    return !(this.bindings[operation] instanceof Message);
  }

  hasSlot(operation: Operation, value: ValueName): boolean {
    return this.bound(operation).slot(value) !== undefined;
  }

  /** Throws unless every one of `values` has a field. One of `optional` is left out where it has none. */
  request(
    operation: Operation,
    values: Partial<Record<ValueName, RequestValue>> = {},
    optional: typeof values = {},
  ): SdkRequest {
    const bound = this.bound(operation);
    const message: ProtoMessage = {};
    for (const [name, value] of Object.entries({ ...optional, ...values }) as [ValueName, RequestValue][]) {
      const slot = bound.slot(name);
      if (!slot && name in values) throw noField(TEXTS.theValue({ name }));
      if (!slot) continue;
      const target = slot.wrapper === undefined ? message : ((message[slot.wrapper] ??= {}) as ProtoMessage);
      target[slot.field.name] = typeof value === 'function' ? value(slot.field) : asFieldValue(slot.field, value);
    }
    return { operation, message };
  }

  async send({ operation, message }: SdkRequest, deadlineMs: number): Promise<ProtoMessage> {
    const { method } = this.bound(operation);
    const reply = await this.channel.call(method.definition, message, deadlineMs);
    if (isRecord(reply) && valueIn(reply, 'success') !== false) return reply;
    const reason = excerpt(textIn(reply, 'message error_message error'), 300) || TEXTS.noReason();
    throw new GeviError('REFUSED', TEXTS.refused({ method: method.name, reason }));
  }

  /** The reply's one list of messages. */
  async list(operation: Operation, deadlineMs: number): Promise<unknown[]> {
    const { name, response } = this.bound(operation).method;
    const lists = response.filter(({ kind, shape }) => kind === 'message' && shape === 'list');
    const noun = new RegExp(`${operation.replace(/^[a-z]+/, '')}$`, 'i');
    const [list, second] = lists.length > 1 ? lists.filter((field) => noun.test(field.name)) : lists;
    if (!list || second) throw new GeviError('NOT_SUPPORTED', TEXTS.noSingleList({ method: name }));
    return listIn(await this.send(this.request(operation), deadlineMs), list.name);
  }

  unbound(operation: Operation): GeviError {
    const reason = this.bindings[operation];
    const alternative = /Mapping|Server/.test(operation) ? TEXTS.setupFileCan() : TEXTS.telnetCan();
    return new GeviError(
      'NOT_SUPPORTED',
      TEXTS.unbound({ operation, reason: reason instanceof Message ? reason : '' }).and(alternative),
    );
  }

  private bound(operation: Operation): Bound {
    const bound = this.bindings[operation];
    if (bound instanceof Message) throw this.unbound(operation);
    return bound;
  }
}
