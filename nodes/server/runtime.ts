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
import { formOf } from '../../host/forms';
import { linkSettingsOf, type Owner } from '../../host/kept-control';
import { SiteMemory } from '../../host/site-memory';
import { inWords, setting, type Message } from '../../src/common/messages';
import { TEXTS as COMMON } from '../../src/common/texts';
import { misspeltSettings } from '../common/slips';
import { TEXTS as NODES } from '../common/texts';
import { isLeftover } from './leftovers';
import { TEXTS } from './texts';

type Config = NodeDef & { product?: unknown; transport?: unknown; tls?: unknown };

function wayToServer(RED: NodeAPI, node: ServerNode, config: Config): { createSite: () => Site; link: Owner['link'] } {
  const secrets = secretsFor(RED, config, credentialsOf(node).token);
  if (secrets.tls?.rejectUnauthorized === false)
    node.warn("The gateway's certificate is not verified. Tick that in the TLS configuration.");
  const link = (secrets.token ?? secrets.tls) ? undefined : linkSettingsOf(node.config);
  return { createSite: () => new Site(withUploads(RED, config), workingFolder(RED), secrets), link };
}

/** None of these is a reason to stop: the transport may not use the setting. */
function settingWarnings(node: ServerNode, config: Config, transport: string): Message[] {
  const unset = Object.entries(config).flatMap(([name, value]) => {
    const variable = unsetVariableIn(value);
    if (variable === undefined) return [];
    return COMMON.check({ subject: TEXTS.settingSubject({ name: setting(name) }), problem: notSet(variable) });
  });
  const given: Record<string, unknown> = { ...config, ...credentialsOf(node) };
  const ignored = Object.entries(formOf(config.type)?.transports ?? {})
    .filter(([name, usedBy]) => isLeftover(given[name], usedBy, transport))
    .map(([name]) => NODES.settingNotUsed({ name: setting(name), other: setting('transport'), value: transport }));
  return [...unset, ...ignored, ...misspeltSettings(config)];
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
      for (const warning of settingWarnings(node, config, started.site.settings.transport)) node.warn(inWords(warning));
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
