import { byPattern, searchIn } from '../../../src/mappings/listed';
import { button, element, note, pagedList, textInput, textOf } from '../dom';
import { keepingFocus } from '../focus';
import { t } from '../red';
import { mappingsOnCanvas } from './canvas';
import type { Answer } from './history-api';

export type Listed = Answer<'view'>['mappings'][number];

/** With more, the patterns start folded. */
const MOST_UNFOLDED = 100;
const PATTERNS_PER_PAGE = 30;

function tick(label: string, onChange: (isChecked: boolean) => void): JQuery {
  const input = element('input').attr({ type: 'checkbox', 'aria-label': label });
  return input.on('change', () => onChange(input.is(':checked')));
}

export function revealButton(nodeId: () => string | undefined): JQuery {
  return button('', 'search', () => RED.view.reveal(nodeId() ?? ''))
    .addClass('red-ui-button-small gevi-reveal')
    .attr('title', t('revealOnCanvas'));
}

/** The mappings by pattern, with a search and ticks. */
export class MappingList {
  readonly search = textInput('', t('searchMappings'));
  readonly view = element('div', 'gevi-patterns');
  private all: Listed[] = [];
  private find: (query: string) => Listed[] = () => [];
  private found: Listed[] = [];
  /** By identity, so that a tick stays with its mapping from one revision to the next. */
  private ticked = new Set<string>();
  /** The captions of ticked mappings that a newer revision lacks. */
  private lost: string[] = [];
  private updaters: (() => void)[] = [];
  private onCanvas = new Map<string, string>();

  constructor(
    private readonly server: string,
    private readonly changed: () => void,
  ) {}

  /** What is ticked, or else all that the search finds. Losing the only tick does not select everything. */
  get selection(): Listed[] {
    return this.hasTicks || this.lost.length > 0 ? this.all.filter(this.isTicked) : this.found;
  }

  get hasTicks(): boolean {
    return this.ticked.size > 0;
  }

  show(mappings: Listed[]): void {
    const before = this.all.filter(this.isTicked);
    this.all = mappings;
    this.find = searchIn(mappings);
    this.ticked = new Set(mappings.filter(this.isTicked).map(({ identity }) => identity));
    this.lost.push(...before.filter((mapping) => !this.isTicked(mapping)).map(({ caption }) => caption));
    this.draw();
  }

  untick(): void {
    this.setTicked(this.all, false);
  }

  draw(): void {
    this.found = this.find(textOf(this.search));
    this.updaters = [];
    const isOpen = this.found.length <= MOST_UNFOLDED;
    const patterns = pagedList(
      byPattern(this.found),
      ([pattern, mappings]) => this.group(pattern, mappings, isOpen),
      PATTERNS_PER_PAGE,
    );
    const [hidden, found] = [element('div'), new Set(this.found)];
    this.keepUpdated(() => {
      const number = this.hasTicks ? this.selection.filter((mapping) => !found.has(mapping)).length : 0;
      const state = JSON.stringify([number, this.lost.length]);
      if (hidden.data('state') === state) return;
      const lost = note('warning', t('lostTicks', { number: this.lost.length, caption: this.lost[0] })).append(
        button(t('untick'), 'times', () => keepingFocus(hidden, () => this.untick())).addClass('red-ui-button-small'),
      );
      hidden
        .data('state', state)
        .empty()
        .append(number > 0 ? note('warning', t('hiddenTicks', { number })) : [], this.lost.length > 0 ? lost : []);
    });
    this.view
      .empty()
      .append(hidden, this.found.length === 0 && this.all.length > 0 ? note('note', t('noMatch')) : patterns);
    this.update();
  }

  /** Mappings come onto the canvas and leave it without our being told. */
  update(): void {
    this.onCanvas = mappingsOnCanvas(this.server);
    for (const update of this.updaters) update();
    this.changed();
  }

  private readonly isTicked = ({ identity }: Listed): boolean => this.ticked.has(identity);

  private setTicked(mappings: Listed[], isTicked: boolean): void {
    for (const { identity } of mappings) this.ticked[isTicked ? 'add' : 'delete'](identity);
    this.lost = [];
    this.update();
  }

  private keepUpdated(update: () => void): void {
    this.updaters.push(update);
    update();
  }

  private group(pattern: string, mappings: Listed[], isOpen: boolean): JQuery {
    const box = tick(pattern, (isTicked) => this.setTicked(mappings, isTicked));
    this.keepUpdated(() => {
      const count = this.hasTicks ? mappings.filter(this.isTicked).length : 0;
      box.prop({ checked: count === mappings.length, indeterminate: count > 0 && count < mappings.length });
    });
    const details = element('details', 'gevi-pattern').append(
      element('summary').append(box, element('b', '', ` ${mappings.length} × `), element('span', '', pattern)),
    );
    const fill = (): JQuery => details.append(pagedList(mappings, (mapping) => this.row(mapping)));
    return isOpen ? fill().prop('open', true) : details.one('toggle', fill);
  }

  private row(mapping: Listed): JQuery {
    const { id, identity, key, caption, input, outputs } = mapping;
    const box = tick(caption, (isTicked) => this.setTicked([mapping], isTicked));
    const nodeId = (): string | undefined => this.onCanvas.get(identity) ?? this.onCanvas.get(key);
    const reveal = revealButton(nodeId);
    this.keepUpdated(() => {
      box.prop('checked', this.isTicked(mapping));
      reveal.toggleClass('gevi-hidden', nodeId() === undefined);
    });
    return element('div', 'gevi-mapping').append(
      element('div', 'gevi-bar').append(
        element('label', 'gevi-tick gevi-grow').append(box, element('b', '', `${id}  ${caption}`)),
        reveal,
      ),
      element('div', '', input),
      outputs.map((output) => element('div', 'gevi-faint', `→ ${output}`)),
    );
  }
}
