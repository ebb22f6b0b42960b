import type { Catalog } from '../../actions/catalog';
import { someOf } from '../../common/wording';
import type { Folder } from '../../setup/tree';
import { BaseMappings } from '../base-mappings';
import { Export, idsOf, type ExportPlan, type History } from './export';
import { findTabs } from './export-scope';
import { EXPORT_TEXTS } from './export-texts';
import { FlowGraph } from './flow-graph';
import { findImports, importsOf, importsOfLine } from './imports';
import { strangersAmong } from './ownership';

export interface ExportOptions {
  /** Further tabs whose drawings count, by id or name. Without this, flows that hold no import count as a whole. */
  tabs?: readonly string[];
  /** Copied tabs whose original is not in the flows are the import itself, which has got new ids. */
  asImport?: boolean;
}

/** What makes a setup's mappings do what exported flows do. Mappings that the flows never held stay. */
export function exportToFile(flows: unknown, root: Folder, catalog: Catalog, options: ExportOptions = {}): Export {
  const graph = new FlowGraph(flows);
  const base = new BaseMappings(root, catalog);
  // An import that was moved as a whole has only its tab left.
  const imports = findImports(graph, base).filter(
    (each) => each.isPresent && (each.keys.size > 0 || each.stamp?.mode !== 'own'),
  );
  const kin = importsOf(base, imports);
  const own = imports.filter((each) => kin.includes(each) || (each.isRunning && each.hasServersOf(base)));
  const ticked = findTabs(graph, options.tabs ?? (imports.length === 0 ? idsOf(graph.ofType('tab')) : []));
  // An export that has changed every mapping leaves the import nothing in common with the file.
  const isOnTrial = own.length === 0 && imports.length > 0 && ticked.size === 0;
  const run = new Export(graph, base, isOnTrial ? imports : own, ticked);
  const plan = run.run(options.asImport ?? false);
  const strangers = imports.filter((each) => !own.includes(each));
  const isAlreadyIn = run.pairs.some(({ standing, stored }) => standing === 'equal' && stored);
  if (isOnTrial && (plan.isRefused || plan.steps.length > 0 || !isAlreadyIn)) {
    const refusal = new Export(graph, base, [], ticked);
    const sharesSome = strangers.some(({ keys }) => [...keys].some((key) => base.find(key)));
    const text = sharesSome ? EXPORT_TEXTS.littleInCommon : EXPORT_TEXTS.nothingInCommon;
    refusal.plan.refuse(
      text({ imports: someOf(strangers.map((each) => each.describe(graph))) }),
      strangers.flatMap(({ places }) => idsOf(places)),
    );
    return refusal;
  }
  for (const stranger of isOnTrial ? [] : strangers)
    plan.warn(EXPORT_TEXTS.ofOtherFile({ imported: stranger.describe(graph) }), idsOf(stranger.places));
  if (imports.length === 0 && ticked.size === 0 && options.tabs) plan.refuse(EXPORT_TEXTS.nothingImported());
  return run;
}

export function planExport(flows: unknown, root: Folder, catalog: Catalog, options: ExportOptions = {}): ExportPlan {
  return exportToFile(flows, root, catalog, options).plan;
}

/** Compares flows with the newest revision of a history. */
export function exportToLine(flows: unknown, history: History, catalog: Catalog, options: ExportOptions = {}): Export {
  const graph = new FlowGraph(flows);
  const { line } = history;
  const base = new BaseMappings(line.newest.setup.root, catalog);
  const imports = findImports(graph, base);
  const own = importsOfLine(graph, base, imports, line);
  const run = new Export(graph, base, own, findTabs(graph, options.tabs ?? []), {
    ...history,
    strangers: strangersAmong(graph, imports, line),
  });
  run.run(options.asImport ?? false);
  const ownIds = new Set(own.map(({ id }) => id));
  for (const each of imports)
    if (each.isPresent && !ownIds.has(each.id) && each.listeners.some(({ origin }) => origin.identity === undefined))
      run.plan.warn(EXPORT_TEXTS.ofOtherFile({ imported: each.describe(graph) }), idsOf(each.places));
  return run;
}
