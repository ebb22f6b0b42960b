// How changes and conflicts are shown, in a preview as in a comparison.
import type { Worded } from '../../../src/common/messages';
import { linesOf, type Side } from '../../../src/mappings/change-sides';
import type { Choice } from '../../../src/mappings/history/revision';
import type { Note } from '../../../src/mappings/plan';
import type { MappingChange } from '../../../src/mappings/review';
import type { Choices, ConflictView } from '../../api/history-types';
import { element, note, pagedList } from '../dom';
import { t } from '../red';

const LINKS_SHOWN = 3;
const LINES_UNFOLDED = 3;

function sideLines(side: Worded<Side>, other: Worded<Side> | undefined): JQuery {
  const lines = linesOf(side, other).map(({ part, text, differs }) =>
    element('div', differs ? 'gevi-differs' : '').append(
      element('span', 'gevi-faint', `${t(`parts.${part}`)} `),
      element('span', '', text),
    ),
  );
  return element('div').append(lines);
}

/** A list under a title, folded if it is long. */
export function folded<T>(title: string, items: T[], draw: (item: T) => JQuery, most = LINES_UNFOLDED): JQuery {
  if (items.length === 0) return $();
  return element('details')
    .prop('open', items.length <= most)
    .append(element('summary', '', title), pagedList(items, draw));
}

export const itemLine = (text: string): JQuery => element('div', 'gevi-item-line', text);

export const entryList = (entries: string[]): JQuery =>
  folded(t('otherEntries', { number: entries.length }), entries, itemLine);

export class ChangeViews {
  /** `leave` closes the dialog, before a node is shown on the canvas. */
  constructor(private readonly leave: () => void) {}

  note(level: 'problem' | 'warning', { text, nodes }: Worded<Note>): JQuery {
    return note(level, text).append(this.links(nodes));
  }

  changes(kind: MappingChange['kind'], all: Worded<MappingChange>[]): JQuery {
    const changes = all.filter((change) => change.kind === kind);
    const row = (label: string, side?: Worded<Side>, other?: Worded<Side>): JQuery[] =>
      side ? [element('div', 'gevi-faint', t(label)), sideLines(side, other)] : [];
    return this.section(`gevi-${kind}`, t(`kinds.${kind}`, { number: changes.length }), changes, (change) => {
      const { id, before, after, nodes } = change;
      return this.mapping(`${id}  ${(after ?? before)?.caption ?? ''}`, nodes).append(
        element('div', 'gevi-sides').append(...row('before', before, after), ...row('after', after, before)),
      );
    });
  }

  /** Both sides of each, with a radio button. `mine` names the side that is being brought in. */
  conflicts(all: Worded<ConflictView>[], mine: string, choose: (choices: Choices) => void): JQuery {
    const labels: Record<Choice, string> = { mine, theirs: t('newestRevision') };
    const option = (conflict: Worded<ConflictView>, choice: Choice): JQuery[] => {
      const [side, other] = choice === 'mine' ? [conflict.mine, conflict.theirs] : [conflict.theirs, conflict.mine];
      const input = element('input')
        .attr({ type: 'radio', name: `gevi-${conflict.identity}`, 'data-focus': `${conflict.identity} ${choice}` })
        .prop('checked', conflict.choice === choice)
        .on('change', () => choose({ [conflict.identity]: choice }));
      return [
        element('label', 'gevi-tick').append(input, element('span', '', labels[choice])),
        side ? sideLines(side, other) : element('div', 'gevi-differs', t('deleted')),
      ];
    };
    const section = this.section('gevi-conflicts', t('conflicts', { number: all.length }), all, (conflict) =>
      this.mapping(conflict.caption, conflict.nodes)
        .attr({ role: 'radiogroup', 'aria-label': conflict.caption })
        .append(element('div', 'gevi-sides').append(...option(conflict, 'mine'), ...option(conflict, 'theirs'))),
    );
    const forAll = (choice: Choice): JQuery =>
      element('button', 'red-ui-button red-ui-button-small', t('keepAll', { side: labels[choice] }))
        .attr({ type: 'button', 'data-focus': choice })
        .on('click', () => choose(Object.fromEntries(all.map(({ identity }) => [identity, choice]))));
    if (all.length > 1) section.find('h5').after(element('div', 'gevi-bar').append(forAll('mine'), forAll('theirs')));
    return section;
  }

  private section<T>(className: string, title: string, items: T[], draw: (item: T) => JQuery): JQuery {
    if (items.length === 0) return $();
    return element('section', `gevi-changes ${className}`).append(element('h5', '', title), pagedList(items, draw));
  }

  private mapping(title: string, nodes: string[]): JQuery {
    return element('div', 'gevi-mapping').append(
      element('div', 'gevi-bar').append(element('b', 'gevi-grow', title), this.links(nodes)),
    );
  }

  private links(nodes: string[]): JQuery[] {
    return nodes
      .filter((id) => RED.nodes.node(id) ?? RED.nodes.group(id) ?? RED.nodes.workspace(id))
      .slice(0, LINKS_SHOWN)
      .map((id) =>
        element('button', 'red-ui-button red-ui-button-small gevi-reveal', t('show'))
          .attr('type', 'button')
          .on('click', () => {
            this.leave();
            RED.view.reveal(id);
          }),
      );
  }
}
