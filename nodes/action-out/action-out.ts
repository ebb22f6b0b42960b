import type { Node, NodeAPI, NodeDef } from 'node-red';
import { actionOutSchema } from '../../src/mappings/node-settings';
import { sendAll } from '../../src/site/send-all';
import { annotate, causeOf } from '../common/messages';
import { startNode } from '../common/node-host';
import { Composer } from './compose';
import { rowReader } from './row-values';

export = (RED: NodeAPI): void => {
  RED.nodes.registerType('gevi-action-out', function (this: Node, config: NodeDef) {
    startNode(RED, this, config, (host) => {
      const settings = host.settings(actionOutSchema);
      const readRows = rowReader(host, settings.params);
      const { traffic } = host.useServer().site;
      const composer = new Composer(traffic, settings);

      host.onInput(async (msg) => {
        const commands = composer.commandsFor(msg, await readRows(msg));
        const cause = causeOf(msg);
        const receipts = await sendAll(commands, (command) => traffic.send(command, cause));
        const confirmed = receipts.every((receipt) => receipt.confirmed);
        host.status.showActivity(commands.at(-1)?.name ?? '', confirmed ? 'green' : 'yellow');
        return annotate(msg, { confirmed, sent: commands.map(({ text }) => text) });
      });
    });
  });
};
