import { filterRowSchema } from '../../src/actions/filters';
import { whyNoMatch } from '../../src/actions/selector-check';
import { GeviError } from '../../src/common/errors';
import { setting, type Message } from '../../src/common/messages';
import { isList, isRecord } from '../../src/common/records';
import { unusedFields } from '../../src/common/unused';
import { actionInSchema } from '../../src/mappings/flows/node-settings';
import { actionMsg } from '../common/msgs';
import { checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { selectorChecks } from '../common/selector-checks';
import { STATUS_TEXTS } from '../common/status';

export const checksOf = checksFor(actionInSchema, selectorChecks);

const FILTER_FIELDS = Object.keys(filterRowSchema.shape);

/** A filter with `operator` in place of `op` would test for equality. */
function unusedInFilters(config: object): Message[] {
  const filters = 'filters' in config && isList(config.filters) ? config.filters : [];
  return filters
    .filter(isRecord)
    .flatMap((filter, at) =>
      unusedFields(filter, FILTER_FIELDS, [...FILTER_FIELDS, ...Object.keys(filter)]).map((warning) =>
        warning.at(setting(`filters[${at}]`)),
      ),
    );
}

export function start(host: NodeHost): void {
  const settings = host.settings(actionInSchema);
  const server = host.useServer();
  const problem = whyNoMatch(settings, server.site.traffic.dialect);
  if (problem !== undefined) host.reportMistake(STATUS_TEXTS.cannotMatch(), new GeviError('BAD_SETTINGS', problem));
  for (const warning of unusedInFilters(host.config)) host.warnOnce(warning);
  const [{ node, status }, { ignoreOwn }] = [host, settings];
  host.onlyEmits = true;
  host.listen(server, settings, (heard) => {
    if (ignoreOwn && heard.own) return;
    node.send(actionMsg(heard, server));
    status.clearMistake();
    status.showActivity(heard.action.name);
  });
}
