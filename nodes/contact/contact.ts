import type { Node, NodeAPI, NodeDef } from 'node-red';
import { annotate } from '../common/messages';
import { startNode } from '../common/node-runner';
import { readRequest, settingsSchema } from './request';

export = (RED: NodeAPI): void => {
  RED.nodes.registerType('gevi-contact', function (this: Node, config: NodeDef) {
    startNode(RED, this, config, (host) => {
      const settings = host.settings(settingsSchema);
      const { site, control } = host.useServer();
      host.checkNames([() => site.inventory.numberOf('contact', settings.contact ?? 0)]);
      host.onClose(() => control.outputs.release(host));

      host.onInput(async (msg) => {
        const { contact: reference, isOn, pulseMs } = readRequest(settings, msg.payload);
        const [contact, cause] = [site.inventory.numberOf('contact', reference), host.causeOf(msg)];
        const { confirmed } = await (pulseMs === undefined
          ? control.outputs.set(contact, isOn, cause)
          : control.outputs.pulse(contact, pulseMs, host, cause));
        host.status.showActivity(
          `${contact} ${pulseMs ? 'pulse' : isOn ? 'on' : 'off'}`,
          confirmed ? 'green' : 'yellow',
        );
        return annotate(msg, { confirmed });
      });
    });
  });
};
