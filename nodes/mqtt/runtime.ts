import type { Node, NodeAPI } from 'node-red';
import { onDeploys } from '../../host/on-deploys';
import { inWords } from '../../src/common/messages';
import type { NodeHost } from '../common/node-host';
import { credentialsOf } from '../../host/server-node';
import { MqttController } from './controller';
import { Places } from './places';

const placesOfRuntime = new WeakMap<NodeAPI, Places>();

function placesOf(RED: NodeAPI): Places {
  const places = placesOfRuntime.get(RED) ?? new Places((warning) => RED.log.warn(`[gevi-mqtt] ${inWords(warning)}`));
  if (!placesOfRuntime.has(RED))
    onDeploys(RED, 'mqtt', { stopping: () => places.onFlowsStopping(), started: () => places.onFlowsStarted() });
  placesOfRuntime.set(RED, places);
  return places;
}

export function start(host: NodeHost): MqttController {
  const [places, { node }] = [placesOf(host.RED), host];
  // Not the host's close, which also comes when the node cannot start.
  if (!places.nodes.has(node.id)) node.on('close', () => places.nodes.delete(node.id));
  places.nodes.add(node.id);
  // Test sends the stored password to the stored address only.
  Object.assign(node, { config: { ...host.config } });
  const credentials = credentialsOf(node as Node<{ user: unknown; password: unknown }>);
  return new MqttController(host, places, { ...credentials, tls: host.config.tls });
}
