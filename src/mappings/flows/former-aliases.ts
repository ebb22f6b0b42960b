// Moved nodes keep their recorder's alias when the setup renames it. Its host still says which one they mean.
import { unlessRefused } from '../../common/errors';
import type { Mapping } from '../../setup/views/mappings';
import { goesToDisabledServer } from '../../setup/views/servers';
import type { BaseMappings } from '../base-mappings';
import { Plan } from '../plan';
import type { FlowGraph } from './flow-graph';
import { fromLiteralName } from './literal-text';
import { ServerAliases } from './server-aliases';

const plain = (host: string): string => host.trim().toLowerCase();

/** The outputs of `base` to renamed recorders, under the aliases by which the flows know those. */
export function underFormerAliases(graph: FlowGraph, base: BaseMappings): Mapping[] {
  const aliases = new ServerAliases(graph, base, new Plan());
  const senders = new Map(graph.ofType('gevi-action-out').map((sender) => [sender.server, sender]));
  return [...senders.values()].flatMap((sender) => {
    const { product, host } = graph.get(sender.server) ?? sender;
    const [recorder, rival] = base.servers.filter(
      (each) =>
        each.product === product && each.host !== '' && plain(each.host) === plain(fromLiteralName(String(host))),
    );
    const former = recorder && !rival ? unlessRefused(() => aliases.aliasOf(sender)) : undefined;
    if (!recorder || former === undefined || base.aliases.has(former)) return [];
    return base.mappings.flatMap((mapping) => {
      const outputs = mapping.outputs
        .filter((each) => each.product === product && each.server === recorder.alias)
        .flatMap((each) => (goesToDisabledServer(each, base.servers) ? [] : { ...each, server: former }));
      return outputs.length > 0 ? { ...mapping, outputs } : [];
    });
  });
}
