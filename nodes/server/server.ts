import type { NodeAPI, NodeDef } from 'node-red';
import { PRODUCTS } from '../../src/actions/types';
import { asGeviError } from '../../src/common/errors';
import { Site } from '../../src/site/site';
import { workingFolder, type ServerNode } from '../common/server-node';
import { errorStatus } from '../common/status';
import { ServerController } from './controller';

export = (RED: NodeAPI): void => {
  RED.nodes.registerType('gevi-server', function (this: ServerNode, config: NodeDef & { product?: unknown }) {
    RED.nodes.createNode(this, config);
    this.users = {};
    try {
      const controller = new ServerController(this, new Site(config, workingFolder(RED)));
      this.getServer = () => controller;
      this.on('close', (done: () => void) => {
        void controller.close().then(done, done);
      });
    } catch (thrown) {
      const error = asGeviError(thrown);
      this.brokenProduct = PRODUCTS.find((product) => product === config.product) ?? 'gevisoft';
      this.error(error);
      this.status(errorStatus(error));
      this.getServer = () => {
        throw error;
      };
    }
  });
};
