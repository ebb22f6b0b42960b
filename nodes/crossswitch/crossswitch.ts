import type { Node, NodeAPI, NodeDef } from 'node-red';
import { isList } from '../../src/common/records';
import { annotate } from '../common/messages';
import { startNode } from '../common/node-runner';
import { readChanges, settingsSchema } from './request';

export = (RED: NodeAPI): void => {
  RED.nodes.registerType('gevi-crossswitch', function (this: Node, config: NodeDef) {
    startNode(RED, this, config, (host) => {
      const settings = host.settings(settingsSchema);
      const { site } = host.useServer();

      host.onInput(async (msg) => {
        const changes = readChanges(settings, msg.payload, site.inventory);
        const results = await site.switchboard.apply([changes].flat(), host.causeOf(msg));
        const confirmed = results.every((result) => result.confirmed);
        const last = results.at(-1);
        host.status.showActivity(`${last?.camera ?? '–'} → ${last?.monitor ?? ''}`, confirmed ? 'green' : 'yellow');
        msg.payload = isList(changes) ? results : last;
        return annotate(msg, { confirmed });
      });
    });
  });
};
