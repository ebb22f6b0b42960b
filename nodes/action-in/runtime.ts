import { whyNoMatch } from '../../src/actions/selector-check';
import { GeviError } from '../../src/common/errors';
import { actionInSchema } from '../../src/mappings/flows/node-settings';
import { actionMsg } from '../common/msgs';
import { checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { selectorChecks } from '../common/selector-checks';

export const checksOf = checksFor(actionInSchema, selectorChecks);

export function start(host: NodeHost): void {
  const settings = host.settings(actionInSchema);
  const server = host.useServer();
  const problem = whyNoMatch(settings, server.site.traffic.dialect);
  if (problem !== undefined) host.reportMistake('cannot match', new GeviError('BAD_SETTINGS', problem));
  const [{ node, status }, { ignoreOwn }] = [host, settings];
  host.listen(server.site, settings, (heard) => {
    if (ignoreOwn && heard.own) return;
    node.send(actionMsg(heard, server));
    status.clearMistake();
    status.showActivity(heard.action.name);
  });
}
