import type { Product } from '../../src/actions/types';
import { asGeviError, GeviError } from '../../src/common/errors';
import type { Mapping } from '../../src/setup/views/mappings';
import type { Target } from '../../src/control/mappings/runner';
import { serverDirectory } from '../../host/server-directory';
import type { Server } from '../../host/server-node';
import type { NodeHost } from '../common/node-host';

function lookUp(alias: string, product: Product): Server | GeviError | undefined {
  try {
    return serverDirectory.named(alias, product);
  } catch (error) {
    return asGeviError(error);
  }
}

export function targetOf({ site, control }: Server): Target {
  return { traffic: site.traffic, mirrorCheck: control.mirrorCheck };
}

/** Keeps the links open to the servers that a setup's mappings send to, as server nodes come and go. */
export class Targets {
  private wanted = new Map<string, { product: Product; alias: string }>();
  private byAlias = new Map<string, Server | GeviError | undefined>();
  private readonly held = new Map<Server, Record<'unregister' | 'stopUsing', () => void>>();
  private readonly stopWatching = serverDirectory.watch(() => this.refresh());

  constructor(
    public host: NodeHost,
    /** Called for each server that comes into use; returns what undoes it. */
    private readonly use: (target: Target) => () => void,
  ) {}

  follow(mappings: readonly Mapping[]): void {
    const remote = mappings.flatMap(({ outputs }) =>
      outputs.flatMap(({ product, server }) => (server === null ? [] : { product, alias: server })),
    );
    this.wanted = new Map(remote.map((target) => [`${target.product} ${target.alias}`, target]));
    this.refresh();
  }

  /** For the node that a deploy has put in the place of the last. */
  passTo(host: NodeHost): void {
    this.host = host;
    for (const [server, hold] of this.held) {
      hold.unregister();
      hold.unregister = this.register(server);
    }
  }

  targetFor(product: Product, alias: string): Target | undefined {
    const server = this.byAlias.get(`${product} ${alias}`);
    if (server instanceof GeviError) throw server;
    return server && targetOf(server);
  }

  close(): void {
    this.stopWatching();
    this.follow([]);
  }

  /** A command to a server that is still starting would fail. */
  private register(server: Server): () => void {
    if (server.loading) this.host.holdBack(server.loading);
    return server.register(this.host.node, () => undefined);
  }

  private refresh(): void {
    this.byAlias = new Map([...this.wanted].map(([key, { product, alias }]) => [key, lookUp(alias, product)]));
    const needed = new Set(this.byAlias.values());
    for (const [server, hold] of this.held) {
      if (needed.has(server)) continue;
      hold.unregister();
      hold.stopUsing();
      this.held.delete(server);
    }
    for (const server of needed) {
      if (!server || server instanceof GeviError || this.held.has(server)) continue;
      this.held.set(server, {
        unregister: this.register(server),
        stopUsing: this.use(targetOf(server)),
      });
    }
  }
}
