import { wordSearch } from '../../src/common/word-search';
import { messageOf } from '../../src/common/errors';
import { element, textOf } from './dom';
import type { Completion, CompletionSearch } from './red';

const SHOWN = 50;
const ESCAPE = 27;

export interface Choice {
  value: string;
  title: string;
  detail: string;
  /** Of a device. */
  name?: string;
  /** A second line. */
  description?: string;
  /** Searched, but not shown. */
  keywords?: string;
  /** Comes last, and only in a search. */
  isUnlikely?: boolean;
  /** The text that Tab replaces with this choice. */
  completes?: string;
}

/** A list can say why it lacks something. */
export type Choices = Choice[] | { choices: Choice[]; remark: string };

/** The field whose list was opened by a click or the arrow key, and so shows everything. */
const BROWSING = 'gevi-browsing';

function completionOf({ value, title, detail, description, completes }: Choice): Completion {
  return {
    value,
    label: element('div', 'gevi-choice')
      .attr('data-completes', completes ?? null)
      .append(
        element('span', '', title),
        element('span', 'gevi-faint', detail),
        description ? element('span', 'gevi-description', description) : [],
      ),
  };
}

const isExactly = (wanted: string, { value, title, detail, name }: Choice): boolean =>
  wanted !== '' && [value, title, detail, name].some((text) => text?.toLowerCase() === wanted);

/** As opposed to a number, a range or `*`. */
const isWord = (text: string): boolean => /\p{L}/u.test(text);

/** Whether Enter or Tab may take the first of `matches` for what was typed: `Cam 5` is not `Cam 15`, nor one of two gates. */
function isMeant(wanted: string, matches: Choice[]): boolean {
  const exact = matches.filter((choice) => isExactly(wanted, choice));
  if (wanted !== '' && !isWord(wanted)) return exact.length > 0;
  const name = matches[0]?.name;
  if (name === undefined || wanted === '') return true;
  if (exact.length > 0) return exact.length === 1;
  const numbersIn = (text: string): number[] => text.match(/\d+/g)?.map(Number) ?? [];
  return matches.length === 1 && numbersIn(wanted).every((number) => numbersIn(name).includes(number));
}

/** Every word must occur. Enter takes the first, so an exact match leads, and names go before descriptions. */
function best(choices: Choice[], typed: string): Choice[] {
  const wanted = typed.trim().toLowerCase();
  const hasAll = wordSearch(wanted);
  const rank = (choice: Choice): number => {
    const { value, title, detail, isUnlikely } = choice;
    const names = [value, title, detail].map((text) => text.toLowerCase());
    if (isExactly(wanted, choice)) return 0;
    if (isUnlikely) return 4;
    return names.some((name) => name.startsWith(wanted)) ? 1 : hasAll(title, detail) ? 2 : 3;
  };
  const matches = choices.filter(
    ({ title, detail, description, keywords, isUnlikely }) =>
      hasAll(title, detail, description, keywords) && (wanted !== '' || !isUnlikely),
  );
  const ranked = matches.map((choice) => ({ choice, rank: rank(choice) })).sort((a, b) => a.rank - b.rank);
  const asTyped =
    matches.length === 0 || isMeant(wanted, matches) ? [] : [{ value: typed.trim(), title: typed.trim(), detail: '' }];
  return [...asTyped, ...ranked.slice(0, SHOWN).map(({ choice }) => choice)];
}

/** What the field holds comes first, so that Enter keeps it. In a list, each other choice is added to it. */
function browse(choices: Choice[], typed: string, isList: boolean): Choice[] {
  const held = typed.replace(/[\s,]+$/, '');
  const items = (isList ? held.split(',') : [held]).map((item) => item.trim().toLowerCase());
  const isHeld = ({ value, detail }: Choice): boolean => items.includes(value.toLowerCase()) || items.includes(detail);
  const others = choices.filter((choice) => !isHeld(choice)).slice(0, SHOWN);
  const current = (isList ? undefined : choices.find(isHeld)) ?? { title: held, detail: '' };
  return [
    { ...current, value: typed },
    ...others.map((choice) => (isList ? { ...choice, value: `${held}, ${choice.value}` } : choice)),
  ];
}

/** Where the last item of a list begins. A name may have commas, unless its parts are devices too. */
function startOfLast(typed: string, choices: Choice[]): number {
  const isChoice = (text: string): boolean => choices.some((choice) => isExactly(text.trim().toLowerCase(), choice));
  const starts = [0, ...[...typed.matchAll(/,/g)].map(({ index }) => index + 1)];
  const isName = (text: string): boolean => isWord(text) && isChoice(text) && !text.split(',').every(isChoice);
  return starts.find((start) => isName(typed.slice(start))) ?? typed.lastIndexOf(',') + 1;
}

/** With `isList` it completes what follows the last comma. */
export function searchIn(choicesFor: (typed: string) => Promise<Choices>, isList = false): CompletionSearch {
  return (typed, done) => {
    const field = document.activeElement;
    const listOf = (answer: Choices): Choice[] => {
      const { choices, remark } = Array.isArray(answer) ? { choices: answer, remark: '' } : answer;
      const head = isList ? typed.slice(0, startOfLast(typed, choices)) : '';
      const last = typed.slice(head.length);
      const isBrowsing = field?.classList.contains(BROWSING) && last.trim() !== '' && choices.length > 0;
      const shown = isBrowsing
        ? browse(choices, typed, isList)
        : best(choices, last).map((choice) => ({
            ...choice,
            value: `${head}${head && ' '}${choice.value}`,
            // Only a device must be in its list. Any other text may be meant as it is.
            completes: choice.name !== undefined && isWord(last) ? typed : undefined,
          }));
      return remark === '' ? shown : [...shown, { value: typed, title: '', detail: '', description: remark }];
    };
    void choicesFor(isList ? typed.slice(typed.lastIndexOf(',') + 1) : typed)
      .catch((error: unknown) => ({ choices: [], remark: messageOf(error) }))
      // A list that opened after the user has moved on would take the keys of another field.
      .then((answer) =>
        done(field === document.activeElement && field?.isConnected ? listOf(answer).map(completionOf) : []),
      );
  };
}

const isListOpen = (): boolean => $('.red-ui-autoComplete-container').is(':visible');

const ENTRIES = '.red-ui-autoComplete-container a';

/** Node-RED would stay in the field, and what is typed for the next one would be added to this one. */
function tabFromList(event: KeyboardEvent): void {
  const entry = $(event.target ?? document)
    .filter(ENTRIES)
    .has('.gevi-choice');
  if (event.key !== 'Tab' || entry.length === 0) return;
  event.stopImmediatePropagation();
  entry.trigger('click');
}

/** Node-RED's lists have no method for this. */
export function closeList(): void {
  if (isListOpen()) $(document).triggerHandler($.Event('keydown.red-ui-menu', { keyCode: ESCAPE }));
}

/**
 * Node-RED's list takes its first entry on any Enter or Tab, and tells nobody. Here only a deliberate key chooses, the
 * form hears of it, and a click or the arrow key opens the list. `area` is the field, or what holds it.
 */
export function steerList(area: JQuery): void {
  const fieldOf = ({ target }: Event): JQuery => $(target as HTMLElement).filter('input');
  const open = (field: JQuery): void => void field.addClass(BROWSING).trigger('keyup');
  const onKey = (event: KeyboardEvent): void => {
    const [field, { key }] = [fieldOf(event), event];
    if (key === 'ArrowDown' && field.length > 0 && !isListOpen()) {
      event.stopPropagation();
      open(field);
    }
    if ((key !== 'Enter' && key !== 'Tab') || !isListOpen()) return;
    const completes = $(ENTRIES).first().find('.gevi-choice').attr('data-completes') === textOf(field);
    const isPassing = key === 'Tab' && (event.shiftKey || field.hasClass(BROWSING) || !completes);
    if (event.ctrlKey || event.metaKey || isPassing) closeList();
    else if (key === 'Tab') $(ENTRIES).first().trigger('click');
    else field.one('keydown', () => void field.trigger('change'));
  };
  area.on('input', ({ target }) => target.classList.remove(BROWSING));
  window.addEventListener('keydown', tabFromList, true);
  area.each((_, node) => {
    // A quick Enter comes before the release of the last key, for which Node-RED waits.
    node.addEventListener('input', (event) => {
      if (event instanceof InputEvent && event.data?.length === 1)
        fieldOf(event).removeClass(BROWSING).trigger('keyup');
    });
    node.addEventListener('keydown', onKey, true);
    // The release of a key such as Ctrl would open the list again.
    node.addEventListener(
      'keyup',
      (event) => {
        if (/^(Control|Meta|Shift|Alt)$/.test(event.key)) event.stopImmediatePropagation();
      },
      true,
    );
    node.addEventListener('click', (event) => open(fieldOf(event)));
  });
}

export function pickFrom(input: JQuery, search: CompletionSearch): JQuery {
  steerList(input);
  return input.attr('autocomplete', 'off').autoComplete({ search, minLength: 0 });
}
