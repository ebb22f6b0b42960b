import type { Product } from '../src/actions/types';
import { GeviError } from '../src/common/errors';
import { quoted } from '../src/common/wording';
import type { Server } from './server-node';
import { TEXTS } from './texts';

const servers = new Set<Server>();
const watchers = new Set<() => void>();

function announce(): void {
  for (const watcher of watchers) watcher();
}

/** The running server nodes, for those who know a server by its alias and so are not restarted with it. */
export const serverDirectory = {
  add(server: Server): void {
    servers.add(server);
    announce();
  },

  remove(server: Server): void {
    servers.delete(server);
    announce();
  },

  all(): Server[] {
    return [...servers];
  },

  /** Returns the function that ends the watch. */
  watch(watcher: () => void): () => void {
    watchers.add(watcher);
    return () => watchers.delete(watcher);
  },

  /** The exact name wins over another letter case, and the right product over another. Throws if two could be meant. */
  named(alias: string, product?: Product): Server | undefined {
    const wanted = alias.trim();
    const rank = (server: Server): number => Number(server.name !== wanted) * 2 + Number(server.product !== product);
    const [best, ...others] = [...servers]
      .filter(({ name }) => name.toLowerCase() === wanted.toLowerCase())
      .sort((a, b) => rank(a) - rank(b));
    const rival =
      best && others.find((other) => rank(other) === rank(best) && other.site.link.address !== best.site.link.address);
    if (!best || !rival) return best;
    throw new GeviError(
      'AMBIGUOUS_NAME',
      TEXTS.twoServers({
        name: quoted(wanted),
        first: best.id,
        firstAddress: best.site.link.address,
        second: rival.id,
        secondAddress: rival.site.link.address,
      }),
    );
  },
};
