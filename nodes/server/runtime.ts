import type { NodeAPI, NodeDef } from 'node-red';
import { PRODUCTS } from '../../src/actions/types';
import { asGeviError } from '../../src/common/errors';
import { notSet, unsetVariableIn } from '../../src/common/variables';
import { Site } from '../../src/site/site';
import { pauseNodesOf } from '../common/node-runner';
import type { DeployFollower } from '../../host/on-deploys';
import { secretsFor } from '../../host/secrets';
import { credentialsOf, workingFolder, type ServerNode } from '../../host/server-node';
import { forgetFallbackNotice } from '../../host/state-place';
import { errorStatus, setStatus } from '../common/status';
import { withUploads } from '../../host/uploads';
import { ServerController } from './controller';
import { followDeploys } from './deploys';
import { FormerServers } from '../../host/former-servers';
import { linkSettingsOf, type Owner } from '../../host/kept-control';
import { SiteMemory } from '../../host/site-memory';

type Config = NodeDef & { product?: unknown; transport?: unknown; tls?: unknown };

function wayToServer(RED: NodeAPI, node: ServerNode, config: Config): { createSite: () => Site; link: Owner['link'] } {
  const secrets = secretsFor(RED, config, credentialsOf(node).token);
  if (secrets.tls?.rejectUnauthorized === false)
    node.warn("The gateway's certificate is not verified. Tick that in the TLS configuration.");
  const link = (secrets.token ?? secrets.tls) ? undefined : linkSettingsOf(node.config);
  return { createSite: () => new Site(withUploads(RED, config), workingFolder(RED), secrets), link };
}

export interface Servers extends DeployFollower {
  startNode(node: ServerNode, config: Config): void;
}

/** Once per Node-RED. */
export function startServers(RED: NodeAPI): Servers {
  const controllers = new Set<ServerController>();
  const formerServers = new FormerServers(RED);
  forgetFallbackNotice();
  const memory = new SiteMemory();
  const startNode = (node: ServerNode, config: Config): void => {
    RED.nodes.createNode(node, config);
    let controller: ServerController | undefined;
    Object.defineProperty(node, 'users', { get: () => controller?.audience ?? {} });
    node.config = { ...config };
    try {
      const started = (controller = new ServerController(
        RED,
        node,
        wayToServer(RED, node, config),
        formerServers,
        memory,
      ));
      controllers.add(started);
      for (const [name, value] of Object.entries(config)) {
        // The transport may not use it, so this is no reason to stop.
        const variable = unsetVariableIn(value);
        if (variable !== undefined) node.warn(`Check the server's ${name}: ${notSet(variable)}.`);
      }
      node.getServer = () => started;
      node.on('close', (done: () => void) => {
        controllers.delete(started);
        pauseNodesOf(node);
        void started.close().then(done, done);
      });
    } catch (thrown) {
      const error = asGeviError(thrown);
      node.brokenProduct = PRODUCTS.find((product) => product === config.product) ?? 'gevisoft';
      node.error(error);
      setStatus(RED, node, errorStatus(error));
      node.getServer = () => {
        throw error;
      };
    }
  };
  return { startNode, ...followDeploys(controllers, formerServers, memory) };
}
