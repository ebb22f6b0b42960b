const assert = require('node:assert/strict');
const { existsSync, readFileSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { runInNewContext } = require('node:vm');
const manifest = require('../../package.json');
const { ROOT } = require('../support/paths');

function editorOf(type) {
  const file = join(ROOT, manifest['node-red'].nodes[type]).replace(/js$/, 'html');
  const html = readFileSync(file, 'utf8');
  const definitions = {};
  const RED = { _: (key) => key, nodes: { registerType: (name, definition) => (definitions[name] = definition) } };
  runInNewContext(/<script type="text\/javascript">(.*?)<\/script>/s.exec(html)[1], { RED });
  const locale = (language, ending) =>
    readFileSync(join(dirname(file), 'locales', language, basename(file, 'html') + ending), 'utf8');
  return { html, definition: definitions[type], locale };
}

describe('the editor side', () => {
  for (const type of Object.keys(manifest['node-red'].nodes)) {
    for (const language of ['en-US', 'de']) {
      it(`of ${type} has an icon, a form with all its labels, and help in ${language}`, () => {
        const { html, definition, locale } = editorOf(type);
        assert.ok(existsSync(join(ROOT, 'dist/nodes/server/icons', definition.icon)));
        assert.ok(html.includes(`data-template-name="${type}"`));
        assert.match(locale(language, 'html'), new RegExp(`data-help-name="${type}"[^]*<h3>Details</h3>`));
        const labels = JSON.parse(locale(language, 'json'));
        const used = [...html.matchAll(/data-i18n="(?:\[\w+\])?([\w.-]+)"|\._\("([\w.]+)"\)|\bt\("([\w.]+)"/g)];
        const keys = used.map(([, inForm, own, shared]) => inForm ?? own ?? `gevi.${shared}`);
        assert.deepEqual(
          keys.filter((key) => typeof key.split('.').reduce((level, name) => level?.[name], labels) !== 'string'),
          [],
        );
      });
    }
  }

  it('takes environment variables for host and port, in text inputs', () => {
    const { html, definition } = editorOf('gevi-server');
    const { host, port } = definition.defaults;
    const passing = ({ check }, values) => values.filter((value) => check(value) === undefined);
    assert.deepEqual(passing(host, ['${HOST}', 'nvr-1.local', '::1', '', 'a:b@c']), [
      '${HOST}',
      'nvr-1.local',
      '::1',
      '',
    ]);
    assert.deepEqual(passing(port, ['${PORT}', 7707, '', '70000', 'x']), ['${PORT}', 7707, '']);
    assert.match(html, /<input type="text" id="node-config-input-port"/);
  });
});
