// What a history has that the flows have no pair for.
import type { Line } from '../history/revision';
import type { Export } from './export';
import type { GraphNode } from './flow-graph';
import { provenanceSchema, type Provenance } from './provenance';

function movedIn({ movedNodes }: Export): { listener: GraphNode; origin: Provenance }[] {
  return movedNodes.map((listener) => ({ listener, origin: provenanceSchema.parse(listener.mapping) }));
}

/** Nodes that were moved to Node-RED, and whose mapping is in the file again. */
export function backInFile(run: Export, { newest }: Line): ReturnType<typeof movedIn> {
  const present = new Set(newest.identities);
  return movedIn(run).filter(
    ({ listener, origin }) =>
      origin.node === listener.id && present.has(origin.identity ?? '') && run.listensHere(listener),
  );
}

/** Those of them that can go back to mirroring, since the server holds their mapping too. */
export function returnedIn(run: Export, line: Line): ReturnType<typeof movedIn> {
  const back = backInFile(run, line);
  const onServer = new Set(back.length > 0 ? line.onServer()?.identities : []);
  return back.filter(({ origin }) => onServer.has(origin.identity ?? ''));
}

/** The identities of the mappings that were added or moved since the flows were last brought up to date. */
export function missingIn(run: Export, { id, newest }: Line): Set<string> {
  const stamps = run.scope.listings.flatMap(({ stamp }) => (stamp?.line === id ? stamp : []));
  const seen = Math.max(0, ...stamps.map(({ revision = 0 }) => revision));
  const isNew = (identity: string): boolean => (newest.known.get(identity)?.since ?? 0) > seen;
  const moved = new Set(newest.moved.map(({ identity }) => identity));
  const missing = new Set([
    ...(stamps.some(({ isWhole }) => isWhole) ? newest.identities.filter(isNew) : []),
    ...newest.moved.flatMap(({ identity, revision }) => (revision > seen ? identity : [])),
  ]);
  for (const { identity, listener, stored } of run.pairs)
    if (listener || (stored && !moved.has(identity))) missing.delete(identity);
  for (const { origin } of movedIn(run)) missing.delete(origin.identity ?? '');
  return missing;
}
