import type { Worded } from '../../../src/common/messages';
import { byPattern, searchIn } from '../../../src/mappings/listed';
import type { MappingsView } from '../../api/mapping-types';
import { button, element, note, pagedList, textInput, textOf } from '../dom';
import { t } from '../red';
import { mappingsOnCanvas } from './canvas';

export type Listed = Worded<MappingsView>['mappings'][number];

/** With more, the patterns start folded. */
const MOST_UNFOLDED = 100;
const PATTERNS_PER_PAGE = 30;

function tick(label: string, onChange: (isChecked: boolean) => void): JQuery {
  const input = element('input').attr({ type: 'checkbox', 'aria-label': label });
  return input.on('change', () => onChange(input.is(':checked')));
}

/** The mappings by pattern, with a search and ticks. */
export class MappingList {
  readonly search = textInput('', t('searchMappings'));
  readonly view = element('div', 'gevi-patterns');
  private all: Listed[] = [];
  private find: (query: string) => Listed[] = () => [];
  private found: Listed[] = [];
  private readonly ticked = new Set<Listed>();
  private updaters: (() => void)[] = [];
  private onCanvas = new Map<string, string>();

  constructor(private readonly changed: () => void) {}

  /** What is ticked, or else all that the search finds. */
  get selection(): Listed[] {
    return this.hasTicks ? this.all.filter((mapping) => this.ticked.has(mapping)) : this.found;
  }

  get hasTicks(): boolean {
    return this.ticked.size > 0;
  }

  show(mappings: Listed[]): void {
    this.all = mappings;
    this.find = searchIn(mappings);
    this.ticked.clear();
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
      const number = [...this.ticked].filter((mapping) => !found.has(mapping)).length;
      hidden.empty().append(number > 0 ? note('warning', t('hiddenTicks', { number })) : []);
    });
    this.view
      .empty()
      .append(hidden, this.found.length === 0 && this.all.length > 0 ? note('note', t('noMatch')) : patterns);
    this.update();
  }

  /** Mappings come onto the canvas and leave it without our being told. */
  update(): void {
    this.onCanvas = mappingsOnCanvas();
    for (const update of this.updaters) update();
    this.changed();
  }

  private setTicked(mappings: Listed[], isTicked: boolean): void {
    for (const mapping of mappings) this.ticked[isTicked ? 'add' : 'delete'](mapping);
    this.update();
  }

  private keepUpdated(update: () => void): void {
    this.updaters.push(update);
    update();
  }

  private group(pattern: string, mappings: Listed[], isOpen: boolean): JQuery {
    const box = tick(pattern, (isTicked) => this.setTicked(mappings, isTicked));
    this.keepUpdated(() => {
      const count = this.hasTicks ? mappings.filter((mapping) => this.ticked.has(mapping)).length : 0;
      box.prop({ checked: count === mappings.length, indeterminate: count > 0 && count < mappings.length });
    });
    const details = element('details', 'gevi-pattern').append(
      element('summary').append(box, element('b', '', ` ${mappings.length} × `), element('span', '', pattern)),
    );
    const fill = (): JQuery => details.append(pagedList(mappings, (mapping) => this.row(mapping)));
    return isOpen ? fill().prop('open', true) : details.one('toggle', fill);
  }

  private row(mapping: Listed): JQuery {
    const { id, key, caption, input, outputs } = mapping;
    const box = tick(caption, (isTicked) => this.setTicked([mapping], isTicked));
    const reveal = button('', 'search', () => RED.view.reveal(this.onCanvas.get(key) ?? ''));
    this.keepUpdated(() => {
      box.prop('checked', this.ticked.has(mapping));
      reveal.toggleClass('gevi-hidden', !this.onCanvas.has(key));
    });
    return element('div', 'gevi-mapping').append(
      element('div', 'gevi-bar').append(
        element('label', 'gevi-tick gevi-grow').append(box, element('b', '', `${id}  ${caption}`)),
        reveal.addClass('red-ui-button-small gevi-reveal').attr('title', t('revealOnCanvas')),
      ),
      element('div', '', input),
      outputs.map((output) => element('div', 'gevi-faint', `→ ${output}`)),
    );
  }
}
