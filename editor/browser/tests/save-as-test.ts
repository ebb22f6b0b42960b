// The dialog that turns a stretch of the live log into a plan.
import { messageOf } from '../../../src/common/errors';
import type { Worded } from '../../../src/common/messages';
import type { LogLine } from '../../api/api-types';
import type { SavedTest } from '../../api/test-types';
import { post } from '../api';
import { checkbox, debounced, element, note, textInput, textOf } from '../dom';
import { bytesOf, download } from '../mappings/files';
import { showModal } from '../modal';
import { t } from '../red';

const USES = ['hear', 'expect', 'skip'] as const;

const timeOf = ({ time }: LogLine): string => new Date(time).toLocaleTimeString([], { hour12: false });
const labelled = (label: string, input: JQuery): JQuery =>
  element('label', 'gevi-field').append(element('span', '', label), input);

/** `lines` has the oldest first. Those that the log's filter hides start as left out. */
export function saveAsTest(server: string, lines: LogLine[], isShown: (line: LogLine) => boolean): void {
  if (lines.length === 0) return void showModal(t('tests.save'), [note('note', t('tests.emptyLog'))], []);
  const name = textInput('', t('tests.nameHint')).attr('maxlength', 255);
  const lineChoice = (chosen: number): JQuery =>
    element('select')
      .append(lines.map((line, at) => new Option(`${timeOf(line)} ${line.text.slice(0, 80)}`, String(at))))
      .val(chosen);
  const [from, to] = [lineChoice(0), lineChoice(lines.length - 1)];
  const rows = lines.map((line) => {
    const use = element('select')
      .attr('aria-label', line.text)
      .append(USES.map((each) => new Option(t(`tests.uses.${each}`), each)))
      .val(!isShown(line) ? 'skip' : line.own ? 'expect' : 'hear');
    const view = element('div', 'gevi-line');
    view.append(element('span', 'gevi-faint', timeOf(line)), use, element('span', 'gevi-grow', line.text));
    return { line, use, view };
  });
  const nothingElse = checkbox(t('tests.nothingElse'), true);
  const remarks = element('div').attr('role', 'status');

  const stretch = (): typeof rows => {
    const ends = [from, to].map((end) => Number(textOf(end)));
    return rows.slice(Math.min(...ends), Math.max(...ends) + 1);
  };
  const testName = (): string => textOf(name).trim() || t('tests.usualName');
  let asked = 0;
  const write = async (format: string): Promise<string | undefined> => {
    const turn = ++asked;
    const show = (notes: JQuery[]): void => {
      if (turn === asked) remarks.empty().append(notes);
    };
    try {
      const { file, warnings } = await post<Worded<SavedTest>>('tests/from-log', {
        name: testName(),
        format,
        server,
        expectsNothingElse: nothingElse.isChecked(),
        lines: stretch().map(({ line, use }) => ({ ...line, rows: undefined, use: textOf(use) })),
      });
      show(warnings.map((warning) => note('warning', warning)));
      return file;
    } catch (error) {
      show([note('problem', messageOf(error))]);
      return undefined;
    }
  };
  const check = debounced(() => void write('csv'));
  const form = element('div', 'gevi-save-test').append(
    element('p', '', t('tests.saveHint')),
    labelled(t('tests.name'), name),
    labelled(t('tests.from'), from),
    labelled(t('tests.to'), to),
    element('div', 'gevi-scroll').append(rows.map(({ view }) => view)),
    nothingElse.row,
    remarks,
  );
  form.on('change', () => {
    const chosen = new Set(stretch());
    for (const row of rows) row.view.toggleClass('gevi-hidden', !chosen.has(row));
    check();
  });
  const buttons = ['csv', 'xlsx'].map((format) => ({
    label: t(`tests.saveAs.${format}`),
    isPrimary: format === 'xlsx',
    async act() {
      const file = await write(format);
      if (file !== undefined) download(bytesOf(file), `${testName()}.${format}`);
      return file !== undefined;
    },
  }));
  showModal(t('tests.save'), [form], buttons);
  check();
}
