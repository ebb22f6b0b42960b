import type { Catalog } from '../../actions/catalog';
import { within } from '../../common/errors';
import type { Message } from '../../common/messages';
import { highestNumber, numberedFolders, putChild, withNumbered } from '../order';
import { parsePath, type Path } from '../paths';
import { folder, folderNamed, withChildren, type Entry, type Folder } from '../tree';
import { listMappings, MAPPINGS_FOLDER, outputFolders, OUTPUTS_FOLDER, type Mapping } from '../views/mappings';
import { doubledBy } from '../views/mapping-keys';
import { serverFolder } from '../views/server-folders';
import { listServers, type RecorderServer } from '../views/servers';
import { checkAliasIsFree, deletedInUse, isSameAlias, mappingsUsing, renameInMappings, serverInUse } from './aliases';
import { planClone } from './clone';
import { contradictionsIn } from './contradictions';
import { MappingContext, unknownMapping } from './mapping-context';
import { createRule, updateRule } from './mapping-writer';
import { deleteAt, setAt, setBelow, type SetOptions } from './path-edits';
import { planRetarget } from './retarget';
import type { Edit, MappingPatch } from './schema';
import { changeServer, createServer } from './server-edits';
import { EDIT_TEXTS } from './texts';

/** Applies edits to a tree. Mappings keep their numbers until `finish`, so every id means what it meant before. */
export class Batch {
  private current: Folder;
  private servers: RecorderServer[];
  private readonly context: MappingContext;
  private readonly original: Map<string, Folder>;
  /** Mapping edits wait here, since putting each into a folder of thousands would take quadratic time. */
  private readonly changed = new Map<string, Folder | undefined>();
  private readonly created: Folder[] = [];
  private readonly createdIds = new Set<number>();
  private live: Map<string, Folder> | undefined;
  private nextNumber: number;
  private needsRenumbering = false;
  private readonly outputsToRenumber = new Set<string>();
  private readonly removedServers: { server: RecorderServer; force: boolean }[] = [];

  constructor(
    private readonly base: Folder,
    catalog: Catalog,
    private readonly warn: (warning: Message) => void,
  ) {
    this.current = base;
    this.servers = listServers(base);
    this.context = new MappingContext(base, catalog, () => this.servers, warn);
    this.original = rulesByName(base);
    this.nextNumber = highestNumber(folderNamed(base, MAPPINGS_FOLDER)) + 1;
  }

  apply(edit: Exclude<Edit, { op: 'replace' }>): void {
    for (const warning of contradictionsIn(edit, this.servers)) this.warn(warning);
    switch (edit.op) {
      case 'create-mapping':
        this.create(edit.mapping, edit.copyOf === undefined ? undefined : this.context.original(edit.copyOf));
        break;
      case 'clone':
        for (const id of edit.id) this.rule(id);
        for (const { mapping, copyOf } of planClone(edit, this.mappings(), this.context.catalog, this.warn))
          this.create(mapping, this.rule(copyOf));
        break;
      case 'retarget':
        for (const { id, mapping } of planRetarget(edit, this.mappings(), this.servers, this.warn)) {
          const rule = this.liveRule(String(id)) ?? this.rule(id);
          this.changed.set(
            rule.name,
            within(EDIT_TEXTS.mapping({ id }), () => updateRule(this.context, rule, mapping)),
          );
        }
        break;
      case 'update-mapping':
        this.changed.set(String(edit.id), updateRule(this.context, this.rule(edit.id), edit.mapping));
        break;
      case 'delete-mapping':
        this.changed.set(this.rule(edit.id).name, undefined);
        this.needsRenumbering = true;
        break;
      case 'set':
        this.set(parsePath(edit.path), edit.value, edit);
        break;
      case 'delete':
        this.delete(parsePath(edit.path), edit.force);
        break;
      case 'create-server':
        this.commit(
          createServer(this.current, edit, (product) => highestNumber(serverFolder(this.base, product)) + 1, this.warn),
        );
        break;
      case 'update-server':
        this.commit(changeServer(this.current, edit.id, edit.product ?? edit.server.product, edit.server));
        break;
      case 'delete-server':
        this.commit(changeServer(this.current, edit.id, edit.product, undefined), edit.force);
    }
  }

  finish(): Folder {
    const root = this.root();
    for (const { server, force } of this.removedServers) {
      const ids = this.servers.some((other) => isSameAlias(other, server)) ? [] : mappingsUsing(root, server);
      if (ids.length > 0 && !force) throw serverInUse(server, ids);
      if (ids.length > 0) this.warn(deletedInUse(server, ids));
    }
    if (this.createdIds.size > 0)
      for (const warning of doubledBy(this.mappings(), ({ id }) => this.createdIds.has(id))) this.warn(warning);
    const mappings = folderNamed(root, MAPPINGS_FOLDER);
    if (!mappings || (!this.needsRenumbering && this.outputsToRenumber.size === 0)) return root;
    const rules = numberedFolders(mappings).map((rule) => {
      const outputs = this.outputsToRenumber.has(rule.name) ? folderNamed(rule, OUTPUTS_FOLDER) : undefined;
      return outputs ? putChild(rule, withNumbered(outputs, outputFolders(rule))) : rule;
    });
    return putChild(root, withNumbered(mappings, rules, folderNamed(this.base, MAPPINGS_FOLDER)));
  }

  private create(patch: MappingPatch, model: Folder | undefined): void {
    this.created.push({ ...createRule(this.context, patch, model), name: String(this.nextNumber) });
    this.createdIds.add(this.nextNumber++);
    this.needsRenumbering = true;
  }

  private mappings(): Mapping[] {
    return listMappings(this.root(), this.context.catalog);
  }

  private liveRule(name: string): Folder | undefined {
    return this.changed.has(name) ? this.changed.get(name) : (this.live ??= rulesByName(this.current)).get(name);
  }

  private rule(id: number): Folder {
    const name = String(id);
    const wasThere = this.original.has(name);
    const rule = this.liveRule(name);
    if (!rule || !wasThere) throw unknownMapping(id, wasThere);
    return rule;
  }

  private rootFor(path: Path): Folder {
    return path[0] === MAPPINGS_FOLDER ? this.root() : this.current;
  }

  /** The tree with the waiting mapping edits in it. */
  private root(): Folder {
    if (this.changed.size === 0 && this.created.length === 0) return this.current;
    const mappings = folderNamed(this.current, MAPPINGS_FOLDER) ?? folder(MAPPINGS_FOLDER);
    const live = this.live ?? new Map<string, Folder>();
    const isChanged = (child: Entry): boolean => this.changed.has(child.name) && live.get(child.name) === child;
    const children = mappings.children.flatMap((child) =>
      isChanged(child) ? (this.changed.get(child.name) ?? []) : child,
    );
    this.current = putChild(this.current, withChildren(mappings, children.concat(this.created.splice(0))));
    this.changed.clear();
    this.live = undefined;
    return this.current;
  }

  private set(path: Path, value: unknown, options: SetOptions): void {
    const [top, name = ''] = path;
    const rule = top === MAPPINGS_FOLDER && path.length > 2 ? this.liveRule(name) : undefined;
    if (rule) this.changed.set(name, setBelow(rule, path, 2, value, options));
    else this.commit(setAt(this.rootFor(path), path, value, options));
  }

  private delete(path: Path, force: boolean | undefined): void {
    const [top, rule = '', outputs] = path;
    this.commit(deleteAt(this.rootFor(path), path), force);
    if (top !== MAPPINGS_FOLDER) return;
    if (path.length === 2) this.needsRenumbering = true;
    if (path.length === 4 && outputs === OUTPUTS_FOLDER) this.outputsToRenumber.add(rule);
  }

  /** However an edit reached a server, by path or by id, its mappings follow. */
  private commit(root: Folder, force = false): void {
    const before = this.servers;
    const isSameId = (a: RecorderServer, b: RecorderServer): boolean => a.product === b.product && a.id === b.id;
    if (folderNamed(root, MAPPINGS_FOLDER) !== folderNamed(this.current, MAPPINGS_FOLDER)) this.live = undefined;
    this.current = root;
    this.servers = listServers(root);
    const renamings = this.servers.flatMap((server) => {
      const old = before.find((candidate) => isSameId(candidate, server));
      if (old ? old.alias === server.alias : server.alias === '') return [];
      checkAliasIsFree(server, this.servers);
      // Of two servers with one alias, the mappings stay with the one that keeps it.
      const wasShared = before.some((other) => other !== old && old && isSameAlias(other, old));
      return old && !wasShared ? { product: old.product, alias: old.alias, to: server.alias } : [];
    });
    if (renamings.length > 0) {
      this.current = renameInMappings(this.root(), renamings);
      this.live = undefined;
    }
    for (const server of before)
      if (!this.servers.some((other) => isSameId(other, server))) this.removedServers.push({ server, force });
  }
}

function rulesByName(root: Folder): Map<string, Folder> {
  // Reversed, so that of two mappings with one number the first is found.
  return new Map(
    numberedFolders(folderNamed(root, MAPPINGS_FOLDER))
      .reverse()
      .map((rule) => [rule.name, rule]),
  );
}
