import type { Message } from '../../common/messages';
import type { Folder } from '../../setup/tree';
import { BaseMappings } from '../base-mappings';
import { FlowBuilder, type BuildOptions } from './flow-builder';
import type { FlowNode } from './flow-patch';
import { ServerNodes, type ServerOptions } from './server-nodes';
import type { Catalog } from '../../actions/catalog';

export type { FlowNode };

export interface ImportOptions extends ServerOptions, BuildOptions {
  catalog: Catalog;
}

export interface Imported {
  flows: FlowNode[];
  warnings: Message[];
}

/** A setup's mappings as flows to import. The same setup gives the same ids, and no password is in them. */
export function mappingsToFlows(root: Folder, options: ImportOptions): Imported {
  const base = new BaseMappings(root, options.catalog);
  const servers = new ServerNodes(base, options);
  servers.addAll();
  const builder = new FlowBuilder(base, servers, options);
  const chosen = options.ids && new Set(options.ids);
  for (const stored of base.all) if (chosen?.has(stored.mapping.id) ?? true) builder.addMapping(stored);
  return { flows: [...builder.tabNodes(), ...servers.added, ...builder.nodes], warnings: servers.warnings };
}
