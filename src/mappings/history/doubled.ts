import type { Catalog } from '../../actions/catalog';
import type { Message } from '../../common/messages';
import { describe } from '../../common/wording';
import { readMapping, type Mapping } from '../../setup/views/mappings';
import { listServers } from '../../setup/views/servers';
import { drawnInputOf, EffectIndex, effectsOf, triggerOf } from '../flows/effects';
import { captionOfRule, isSameRule } from './diff';
import { rulesOf, type Moved, type Revision, type Version } from './revision';
import { HISTORY_TEXTS } from './texts';

/** Names each mapping of `next` that does what one of `moved` does. With `before`, only the new and changed ones. */
export function doubling(moved: readonly Moved[], next: Version, catalog: Catalog, before?: Revision): Message[] {
  if (moved.length === 0) return [];
  const [rules, old, servers] = [rulesOf(next), before && rulesOf(before), listServers(next.setup.root)];
  const news = new Map(
    [...rules].flatMap(([identity, rule]) => {
      const was = old?.get(identity);
      return isSameRule(was, rule) ? [] : [[readMapping(rule, catalog), { rule, was }] as const];
    }),
  );
  const index = new EffectIndex([...news.keys()], servers, catalog);
  const triggerOfMapping = (mapping: Mapping): string => triggerOf(drawnInputOf(mapping, catalog), catalog);
  return moved.flatMap(({ identity, rule }) => {
    // One that is back in the file has a warning of its own.
    if (rules.has(identity)) return [];
    const left = readMapping(rule, catalog);
    const trigger = triggerOfMapping(left);
    const doubles = new Set(effectsOf(left, servers, catalog).flatMap((effect) => index.mappingsWith(effect)));
    return index.mappingsOn(trigger).flatMap((mapping) => {
      const { rule: now, was } = news.get(mapping) ?? {};
      const names = { caption: describe(captionOfRule(now)), moved: describe(captionOfRule(rule)) };
      if (doubles.has(mapping)) return HISTORY_TEXTS.doublesMoved(names);
      // The nodes may send other outputs by now, which a preview without the flows cannot see.
      const isNewHere = before && (!was || triggerOfMapping(readMapping(was, catalog)) !== trigger);
      return isNewHere ? HISTORY_TEXTS.sharesMovedInput(names) : [];
    });
  });
}
