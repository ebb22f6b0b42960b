import type { Node, NodeAPI, NodeDef } from 'node-red';
import { annotate } from '../common/messages';
import { startNode } from '../common/node-runner';
import { readRequest, settingsSchema } from './request';

export = (RED: NodeAPI): void => {
  RED.nodes.registerType('gevi-ptz', function (this: Node, config: NodeDef) {
    startNode(RED, this, config, (host) => {
      const settings = host.settings(settingsSchema);
      const {
        site: { inventory },
        control: { ptz },
      } = host.useServer();
      host.onClose(() => ptz.release(host));

      host.onInput(async (msg) => {
        const { camera, request } = readRequest(settings, msg.payload, inventory);
        const { confirmed } = await ptz.steer(camera, request, host, host.causeOf(msg));
        host.status.showActivity(`${camera} ${request.command}`, confirmed ? 'green' : 'yellow');
        return annotate(msg, { confirmed });
      });
    });
  });
};
