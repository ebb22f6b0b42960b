import { messageOf } from '../../src/common/errors';
import { element, textOf } from './dom';
import type { Completion, CompletionSearch } from './red';

const SHOWN = 50;

export interface Choice {
  value: string;
  title: string;
  detail: string;
}

function completionOf({ value, title, detail }: Choice): Completion {
  return {
    value,
    label: element('div', 'gevi-choice').append(element('span', '', title), element('span', 'gevi-faint', detail)),
  };
}

/** Every word must occur. Enter takes the first, so an exact match leads, and then what starts with the text. */
function best(choices: Choice[], typed: string): Choice[] {
  const wanted = typed.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const rank = ({ value, title, detail }: Choice): number => {
    const names = [value, title, detail].map((text) => text.toLowerCase());
    return names.includes(wanted) && wanted !== '' ? 0 : names.some((name) => name.startsWith(wanted)) ? 1 : 2;
  };
  const matches = choices.filter(({ title, detail }) =>
    words.every((word) => `${title} ${detail}`.toLowerCase().includes(word)),
  );
  const ranked = matches.map((choice) => ({ choice, rank: rank(choice) })).sort((a, b) => a.rank - b.rank);
  // A number that is not listed is allowed, and must not turn into a longer one.
  const asTyped =
    /^\d+$/.test(wanted) && ranked[0] && ranked[0].rank > 0 ? [{ value: wanted, title: wanted, detail: '' }] : [];
  return [...asTyped, ...ranked.slice(0, SHOWN).map(({ choice }) => choice)];
}

/** With `isList` it completes what follows the last comma. */
export function searchIn(choicesFor: (typed: string) => Promise<Choice[]>, isList = false): CompletionSearch {
  return (typed, done) => {
    const head = isList ? typed.slice(0, typed.lastIndexOf(',') + 1) : '';
    const last = typed.slice(head.length);
    choicesFor(last).then(
      (choices) =>
        done(
          best(choices, last).map((choice) =>
            completionOf({ ...choice, value: `${head}${head && ' '}${choice.value}` }),
          ),
        ),
      (error: unknown) => done([completionOf({ value: typed, title: '', detail: messageOf(error) })]),
    );
  };
}

/** Opens on a click too, so that nobody has to know how a name begins. */
export function pickFrom(input: JQuery, search: CompletionSearch): JQuery {
  return input
    .attr('autocomplete', 'off')
    .autoComplete({ search, minLength: 0 })
    .on('click', () => {
      if (textOf(input).trim() === '') input.trigger('keyup');
    });
}
