import type { Node, NodeAPI, NodeDef } from 'node-red';
import { startNode } from '../common/node-runner';
import { AlarmController } from './controller';

export = (RED: NodeAPI): void => {
  RED.nodes.registerType('gevi-alarm', function (this: Node, config: NodeDef) {
    startNode(RED, this, config, (host) => new AlarmController(host));
  });
};
