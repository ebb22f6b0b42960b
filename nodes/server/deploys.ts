import { getOrCreate } from '../../src/common/collections';
import { quoted } from '../../src/common/wording';
import { restartStaleNodes } from '../common/node-runner';
import type { DeployFollower } from '../../host/on-deploys';
import type { ServerController } from './controller';
import type { FormerServers } from '../../host/former-servers';
import type { SiteMemory } from '../../host/site-memory';

/** Each has a record of its own, so its alarms take the other's for an operator. */
function warnOfSharedAddresses(controllers: Iterable<ServerController>): void {
  const byAddress = new Map<string, ServerController>();
  for (const controller of controllers) {
    if (controller.site.simulator || controller.control.alarms.users.size === 0) continue;
    const { address, node } = controller.reach;
    const first = getOrCreate(byAddress, address, () => controller);
    if (first === controller) continue;
    const fact = `The server node ${quoted(first.name)} (${first.id}) also runs alarms on ${address}.`;
    node.warn(
      `${fact} Alarms on different server nodes know nothing of each other's monitors. Give them one server node.`,
    );
  }
}

export function followDeploys(
  controllers: Set<ServerController>,
  formerServers: FormerServers,
  memory: SiteMemory,
): DeployFollower {
  const started = (): void => {
    memory.clear();
    restartStaleNodes();
    warnOfSharedAddresses(controllers);
    formerServers.onFlowsStarted([...controllers]);
    for (const controller of controllers) void controller.onFlowsStarted();
  };
  const stopping = (): void => {
    for (const controller of controllers) controller.onFlowsStopping();
    formerServers.onFlowsStopping();
  };
  formerServers.onChange = () => controllers.forEach((controller) => controller.showOwedSoon());
  return { started, stopping };
}
