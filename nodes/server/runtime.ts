import type { NodeAPI, NodeDef } from 'node-red';
import { PRODUCTS } from '../../src/actions/types';
import { asGeviError } from '../../src/common/errors';
import { notSet, unsetVariableIn } from '../../src/common/variables';
import { Site } from '../../src/site/site';
import { holdOutputOf, pauseNodesOf, restartStaleNodes } from '../common/node-runner';
import type { DeployFollower } from '../../host/on-deploys';
import { followingHistory } from '../../host/history/follow';
import { secretsFor } from '../../host/secrets';
import { credentialsOf, workingFolder, type ServerNode } from '../../host/server-node';
import { forgetFallbackNotice } from '../../host/state-place';
import { errorStatus, linkStatus, setStatus } from '../common/status';
import { withUploads } from '../../host/uploads';
import { formOf } from '../../host/forms';
import { linkSettingsOf } from '../../host/kept-control';
import type { Claim, RunningSite } from '../../host/running-site';
import { linkKeyOf } from '../../host/site-key';
import { Sites } from '../../host/sites';
import { inWords, setting, type Message } from '../../src/common/messages';
import { TEXTS as COMMON } from '../../src/common/texts';
import { emptyVariableWarnings } from '../common/empty-variables';
import { misspeltSettings } from '../common/slips';
import { TEXTS as NODES } from '../common/texts';
import { isLeftover } from './leftovers';
import { TEXTS } from './texts';

type Config = NodeDef & { product?: unknown; transport?: unknown; tls?: unknown };

function claimOf(RED: NodeAPI, node: ServerNode, config: Config): Claim {
  const secrets = secretsFor(RED, config, credentialsOf(node).token);
  if (secrets.tls?.rejectUnauthorized === false) node.warn(inWords(TEXTS.unverified()));
  return {
    node,
    config: withUploads(RED, config),
    linkKey: linkKeyOf(node.config, secrets),
    createSite: () => followingHistory(RED, config.id, new Site(withUploads(RED, config), workingFolder(RED), secrets)),
    link: (secrets.token ?? secrets.tls) ? undefined : linkSettingsOf(node.config),
    showStatus: (state, isOwing, pair) => setStatus(RED, node, linkStatus(state, isOwing, pair)),
  };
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
  return [...unset, ...emptyVariableWarnings(node, config), ...ignored, ...misspeltSettings(config)];
}

/** The dialog does not show these addresses, so whoever makes a test copy would overlook them. */
function realCameras({ simulator, inventory: { snapshots } }: Site): Message[] {
  return simulator && snapshots.size > 0 ? [TEXTS.realCameras({ count: snapshots.size })] : [];
}

export interface Servers extends DeployFollower {
  startNode(node: ServerNode, config: Config): void;
}

/** Once per Node-RED. */
export function startServers(RED: NodeAPI): Servers {
  const sites = new Sites(RED, { restartStale: restartStaleNodes, holdOutput: holdOutputOf });
  forgetFallbackNotice();
  const startNode = (node: ServerNode, config: Config): void => {
    RED.nodes.createNode(node, config);
    let running: RunningSite | undefined;
    Object.defineProperty(node, 'users', { get: () => running?.users.audience ?? {} });
    node.config = { ...config };
    try {
      const started = (running = sites.claim(claimOf(RED, node, config)));
      for (const warning of [
        ...settingWarnings(node, config, started.site.settings.transport),
        ...realCameras(started.site),
      ])
        node.warn(inWords(warning));
      node.getServer = () => started;
      node.on('close', (isRemoved: boolean, done: () => void) => {
        pauseNodesOf(node);
        void sites.release(started, isRemoved).then(done, done);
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
  return { startNode, started: () => sites.started(), stopping: (...stop) => sites.stopping(...stop) };
}
