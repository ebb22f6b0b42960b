import { messageOf } from '../../src/common/errors';
import { brokerUrl, placeOf, usualPrefix } from '../../src/mqtt/broker-url';
import { probe } from '../../editor/browser/api';
import { definition } from '../../editor/browser/definition';
import type { Dialog } from '../../editor/browser/dialog';
import { asText, busyButton, note } from '../../editor/browser/dom';
import { guardPassword, typedPassword } from '../../editor/browser/passwords';
import { t, type EditorNode } from '../../editor/browser/red';
import { testResultIn } from '../../editor/browser/test-result';
import { validBrokerUrl, validTopicPrefix } from '../../editor/browser/validators';

const nameOf = (server: EditorNode | undefined): string => server?.name?.trim() || (server?.id ?? '');
const serverName = (dialog: Dialog): string => nameOf(dialog.server.node);

/** Nothing where only the deploy can tell, and for a node that does not run. */
function placeIn(node: EditorNode, prefix = node.prefix): string | undefined {
  const url = brokerUrl(asText(node.url).trim() || '127.0.0.1', Boolean(node.tls));
  const topic = asText(prefix).trim().replace(/\/+$/, '') || usualPrefix(nameOf(RED.nodes.node(asText(node.server))));
  const tab = RED.nodes.workspace(node.z ?? '');
  const isRunning = node.d !== true && tab !== undefined && tab.disabled !== true;
  return url && isRunning && !/\$\{/.test(topic + asText(node.url)) ? placeOf({ url, prefix: topic }) : undefined;
}

function validPrefix(prefix: unknown, node: EditorNode): string | undefined {
  const place = placeIn(node, prefix);
  const rivals: EditorNode[] = [];
  RED.nodes.eachNode((other) => {
    if (other.type === node.type && other.id !== node.id && place && placeIn(other) === place) rivals.push(other);
  });
  return rivals.length > 0 ? t('invalid.prefixTaken') : validTopicPrefix(prefix);
}

function addTestButton(dialog: Dialog): void {
  const result = $('#gevi-broker-result');
  const tested = ['server', 'url', 'user', 'password', 'tls', 'prefix', 'discovery', 'discoveryPrefix'];
  const showResult = testResultIn(result, () => tested.map((name) => [dialog.text(name), dialog.isChecked(name)]));
  const test = busyButton(dialog.node._('node.test'), 'stethoscope', async () => {
    result.empty();
    const draft = { id: dialog.node.id, config: dialog.config, usesStoredToken: false };
    const request = {
      serverName: serverName(dialog),
      user: dialog.text('user'),
      password: typedPassword(dialog, 'password'),
    };
    await showResult(() =>
      probe('broker', draft, request, dialog.closed.signal).then(
        (findings) => findings.map(({ level, text }) => note(level, text)),
        (error: unknown) => [note('problem', messageOf(error))],
      ),
    );
  });
  $('#gevi-broker-test').append(test);
}

RED.nodes.registerType(
  'gevi-mqtt',
  definition({
    kind: 'mqtt',
    inputs: 0,
    outputs: 0,
    defaults: {
      url: { value: '', check: validBrokerUrl },
      tls: { value: '', type: 'tls-config', required: false },
      prefix: { value: '', check: validPrefix },
      discovery: { value: false },
      discoveryPrefix: { value: '', check: validTopicPrefix },
      commands: { value: false },
    },
    credentials: { user: { type: 'text' }, password: { type: 'password' } },
    describe: (node) => asText(node.prefix),
    prepare(dialog) {
      addTestButton(dialog);
      guardPassword(dialog, 'password', ['url']);
      dialog.watch(['server'], () => void dialog.input('prefix').attr('placeholder', usualPrefix(serverName(dialog))));
      dialog.watch(['discovery'], () => dialog.showRow('discoveryPrefix', dialog.isChecked('discovery')));
    },
  }),
);
