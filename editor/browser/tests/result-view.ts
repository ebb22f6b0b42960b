// A finished run: its protocol, the failed tests with links to their nodes, and what it has left untested.
import { LANGUAGES, type Worded } from '../../../src/common/messages';
import type { NodeRef } from '../../../src/testing/result';
import type { RunView, TestView, TimelineLine } from '../../api/test-types';
import { post } from '../api';
import { busyButton, element, note, pagedList, showError } from '../dom';
import { download } from '../mappings/files';
import { t } from '../red';

const LEVELS = { passed: 'ok', failed: 'problem', 'not run': 'warning' } as const;

function nodeLink({ id, name, tab }: NodeRef): JQuery {
  const unnamed = name === id ? RED.nodes.node(id) : undefined;
  return element('button', 'gevi-node-link', unnamed ? RED.utils.getNodeLabel(unnamed, id) : name)
    .attr({ type: 'button', title: tab ?? '' })
    .on('click', () => {
      if (RED.nodes.node(id) ?? RED.nodes.junction(id)) RED.view.reveal(id);
      else showError(new Error(t('tests.nodeGone', { name })));
    });
}

/** Its content is made when it is first opened, and again if that has failed. */
function fold(title: JQuery | string, content: () => JQuery | Promise<JQuery>): JQuery {
  const details = element('details').append(
    typeof title === 'string' ? element('summary', '', title) : element('summary').append(title),
  );
  let isFilled = false;
  const fill = async (): Promise<void> => {
    isFilled = true;
    try {
      details.append(await content());
    } catch (error) {
      isFilled = false;
      showError(error);
    }
  };
  return details.on('toggle', () => void (isFilled || !details.prop('open') || fill()));
}

async function timelineOf(id: string, test: number): Promise<JQuery> {
  const lines = await post<Worded<TimelineLine>[]>('tests/timeline', { id, test });
  return pagedList(lines, ({ time, text, node, isFailed }) =>
    element('div', 'gevi-line gevi-happening')
      .toggleClass('gevi-failed', isFailed)
      .append(
        element('span', 'gevi-faint', String(time)),
        element('div', 'gevi-grow', `${text} `).append(node ? nodeLink(node) : []),
      ),
  );
}

function testView(
  id: string,
  { name, outcome, failures, remarks, index }: Worded<TestView> & { index: number },
): JQuery {
  const title = note(outcome === 'passed' && remarks.length > 0 ? 'warning' : LEVELS[outcome], name);
  return element('div', 'gevi-test').append(
    outcome === 'passed' ? fold(title, () => timelineOf(id, index)) : title,
    [...failures, ...remarks].map(({ problem, nodes }) =>
      element('div', 'gevi-failure', `${problem} `).append(nodes.map(nodeLink)),
    ),
    outcome === 'failed' ? fold(t('tests.timeline'), () => timelineOf(id, index)) : [],
  );
}

function protocolButtons(id: string, planName: string): JQuery {
  const stem = planName.replace(/\.\w+$/, '');
  const save = (form: string, label: string, name: string): JQuery =>
    busyButton(label, 'download', () =>
      post<{ text: string }>('tests/protocol', { id, form }).then(({ text }) => download(text, name), showError),
    );
  return element('div', 'gevi-bar').append(
    LANGUAGES.map((language) => save(language, t(`tests.protocol.${language}`), `${stem}.${language}.html`)),
    save('junit', 'JUnit', `${stem}.xml`),
  );
}

export function resultView(id: string, planName: string, result: Worded<RunView>): JQuery[] {
  const tests = result.tests.map((test, index) => ({ ...test, index }));
  const testsThat = (wanted: TestView['outcome']): typeof tests => tests.filter(({ outcome }) => outcome === wanted);
  const drawTest = (test: (typeof tests)[number]): JQuery => testView(id, test);
  const section = <T>(key: string, items: T[], draw: (item: T) => JQuery): JQuery[] =>
    items.length > 0 ? [fold(t(`tests.${key}`, { number: items.length }), () => pagedList(items, draw))] : [];
  return [
    element('div', 'gevi-faint', `${t('tests.simulated')} ${result.reach}`),
    protocolButtons(id, planName),
    pagedList(result.warnings, (warning) => note('warning', warning)),
    pagedList(testsThat('failed'), drawTest),
    pagedList(
      testsThat('passed').filter(({ remarks }) => remarks.length > 0),
      drawTest,
    ),
    ...section('notRun', testsThat('not run'), drawTest),
    ...section(
      'passed',
      testsThat('passed').filter(({ remarks }) => remarks.length === 0),
      drawTest,
    ),
    ...section('unreached', result.unreached, (node) => element('div').append(nodeLink(node))),
    ...section('unfired', result.unfired, (text) => element('div', '', text)),
    ...section('replaced', result.replaced, ({ node, reason }) =>
      element('div').append(nodeLink(node), element('span', 'gevi-faint', ` ${reason}`)),
    ),
  ];
}
