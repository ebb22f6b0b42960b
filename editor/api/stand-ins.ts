import type { Product } from '../../src/actions/types';
import { GeviError } from '../../src/common/errors';
import { quoted } from '../../src/common/wording';
import { FlowGraph, type GraphNode } from '../../src/mappings/flows/flow-graph';
import { outputProvenanceSchema } from '../../src/mappings/flows/provenance';
import type { ImportOptions } from '../../src/mappings/flows/to-flows';
import { TEXTS } from './texts';

const hostOf = ({ host }: GraphNode): string => (typeof host === 'string' ? host : '');

/** Server nodes that exist are used: the chosen GeViSoft, and recorders by their alias. */
export function standInsIn(flows: unknown, chosenId: string): NonNullable<ImportOptions['standIn']> {
  const graph = new FlowGraph(flows);
  const servers = graph.ofType('gevi-server').filter(({ z }) => z === '');
  const aliasOfServer = new Map(
    graph.ofType('gevi-action-out').flatMap(({ mapping }) => {
      const origin = outputProvenanceSchema.safeParse(mapping).data;
      return origin ? [[origin.server, origin.alias] as const] : [];
    }),
  );
  return (product: Product, alias: string | null) => {
    const ofProduct = servers.filter((server) => (server.product || 'gevisoft') === product);
    if (alias === null) return ofProduct.find(({ id }) => id === chosenId) ?? ofProduct[0];
    const named = ofProduct.filter(({ name }) => name.trim() === alias.trim());
    const [first] = named;
    const rival = first && named.find((other) => hostOf(other) !== hostOf(first));
    if (!first || !rival) return first ?? ofProduct.find(({ id }) => aliasOfServer.get(id) === alias);
    throw new GeviError(
      'AMBIGUOUS_NAME',
      TEXTS.twoServers({
        name: quoted(alias),
        first: first.id,
        firstHost: quoted(hostOf(first)),
        second: rival.id,
        secondHost: quoted(hostOf(rival)),
      }),
    );
  };
}
