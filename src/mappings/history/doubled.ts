import type { Catalog } from '../../actions/catalog';
import type { Message } from '../../common/messages';
import { describe } from '../../common/wording';
import { readMapping } from '../../setup/views/mappings';
import { listServers } from '../../setup/views/servers';
import { EffectIndex, effectsOf } from '../flows/effects';
import { captionOfRule, isSameRule } from './diff';
import { rulesOf, type Moved, type Revision, type Version } from './revision';
import { HISTORY_TEXTS } from './texts';

/** Names each mapping of `next` that does what one of `moved` does. With `before`, only the new and changed ones. */
export function doubling(moved: readonly Moved[], next: Version, catalog: Catalog, before?: Revision): Message[] {
  if (moved.length === 0) return [];
  const [rules, old, servers] = [rulesOf(next), before && rulesOf(before), listServers(next.setup.root)];
  const news = [...rules].flatMap(([identity, rule]) => (isSameRule(old?.get(identity), rule) ? [] : rule));
  const captions = new Map(news.map((rule) => [readMapping(rule, catalog), captionOfRule(rule)]));
  const index = new EffectIndex([...captions.keys()], servers, catalog);
  return moved.flatMap(({ identity, rule }) => {
    // One that is back in the file has a warning of its own.
    const effects = rules.has(identity) ? [] : effectsOf(readMapping(rule, catalog), servers, catalog);
    return [...new Set(effects.flatMap((effect) => index.mappingsWith(effect)))].map((mapping) =>
      HISTORY_TEXTS.doublesMoved({ caption: describe(captions.get(mapping)), moved: describe(captionOfRule(rule)) }),
    );
  });
}
