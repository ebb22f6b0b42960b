import type { NodeAPI, NodeDef } from 'node-red';
import { PRODUCTS } from '../../src/actions/types';
import { asGeviError } from '../../src/common/errors';
import { Site } from '../../src/site/site';
import { registerAdminRoutes } from '../../editor/api/routes';
import { workingFolder, type ServerNode } from '../common/server-node';
import { errorStatus } from '../common/status';
import { ServerController } from './controller';
import { secretsFor } from '../common/secrets';

export = (RED: NodeAPI): void => {
  registerAdminRoutes(RED);
  RED.nodes.registerType(
    'gevi-server',
    function (this: ServerNode, config: NodeDef & { product?: unknown; transport?: unknown; tls?: unknown }) {
      RED.nodes.createNode(this, config);
      this.users = {};
      this.config = { ...config };
      try {
        const secrets = secretsFor(RED, config, (this.credentials as ServerNode['credentials'] | undefined)?.token);
        if (secrets.tls?.rejectUnauthorized === false)
          this.warn("The gateway's certificate is not verified. Tick that in the TLS configuration.");
        const controller = new ServerController(this, new Site(config, workingFolder(RED), secrets));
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
    },
    { credentials: { token: { type: 'password' } } },
  );
};
