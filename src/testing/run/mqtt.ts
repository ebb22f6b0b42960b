// What Node-RED's MQTT nodes and their broker do to a msg, for their stand-ins.
import { isUtf8 } from 'node:buffer';
import { GeviError } from '../../common/errors';
import { quoted } from '../../common/wording';
import type { FlowNodes, RunningNode } from './flow-nodes';
import type { Msg } from './node-red';
import { MISTAKES } from './texts';

const topicOf = ({ topic }: Msg): string => (typeof topic === 'string' ? topic : '');

function isCovered(topic: string, subscription: string): boolean {
  const [levels, wanted] = [topic.split('/'), subscription.replace(/^\$share\/[^/]+\//, '').split('/')];
  const isOpen = wanted.at(-1) === '#';
  const fixed = isOpen ? wanted.slice(0, -1) : wanted;
  const fits = isOpen ? levels.length >= fixed.length : levels.length === fixed.length;
  return fits && fixed.every((level, at) => level === '+' || level === levels[at]);
}

function bytesOf(payload: unknown): Buffer {
  if (Buffer.isBuffer(payload)) return payload;
  return Buffer.from(typeof payload === 'string' ? payload : JSON.stringify(payload ?? undefined) || '');
}

/** As the node's "Output" says. */
function payloadAt({ config: { datatype }, ref }: RunningNode, bytes: Buffer): unknown {
  if (datatype === 'buffer' || (String(datatype).startsWith('auto') && !isUtf8(bytes))) return bytes;
  const text = bytes.toString(datatype === 'base64' ? 'base64' : 'utf8');
  try {
    return datatype === 'json' || datatype === 'auto-detect' ? JSON.parse(text) : text;
  } catch {
    if (datatype === 'json') throw new GeviError('BAD_INPUT', MISTAKES.takesOnlyJson({ name: quoted(ref.name) }));
    return text;
  }
}

/** What an mqtt in node emits for a message. Throws for one that it would never emit. */
export function received(node: RunningNode, msg: Msg): Msg {
  const subscription = topicOf(node.config);
  const topic = topicOf(msg) || subscription;
  const isDynamic = Number(node.config.inputs) === 1;
  if (topic === '' || /[#+]/.test(topic) || !(isDynamic || isCovered(topic, subscription)))
    throw new GeviError(
      'BAD_INPUT',
      MISTAKES.otherTopic({ name: quoted(node.ref.name), subscription: quoted(subscription) }),
    );
  return { qos: 0, retain: false, ...msg, topic, payload: payloadAt(node, bytesOf(msg.payload)) };
}

/** The topic of an mqtt out node goes before the msg's. */
export const published = ({ config }: RunningNode, msg: Msg): Msg => ({
  ...msg,
  topic: topicOf(config) || msg.topic,
});

export const canBePublished = (msg: Msg): boolean => /^[^#+]+$/.test(topicOf(msg));

/** Such a broker node connects only when a msg tells it to. */
export const isIdle = (broker: RunningNode | undefined): boolean => String(broker?.config.autoConnect) === 'false';

export function brokerOf({ config }: RunningNode, nodes: FlowNodes): RunningNode | undefined {
  return nodes.all.find((each) => each.config.id === config.broker && !each.isDisabled);
}

/** The mqtt in nodes of the same flows that get what `sender` has published. */
export function subscribersOf(sender: RunningNode, msg: Msg, nodes: FlowNodes): RunningNode[] {
  const own = brokerOf(sender, nodes)?.config;
  if (!own || topicOf(msg) === '') return [];
  return nodes.all.filter((node) => {
    const { type, nl } = node.config;
    if (type !== 'mqtt in' || node.isDisabled || !isCovered(topicOf(msg), topicOf(node.config))) return false;
    const other = brokerOf(node, nodes)?.config;
    // MQTT 5 can leave out a client's own messages.
    if (other === own) return !(String(nl) === 'true' && String(own.protocolVersion) === '5');
    return other !== undefined && other.broker === own.broker && String(other.port) === String(own.port);
  });
}
