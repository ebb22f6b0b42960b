const assert = require('node:assert/strict');
const { join } = require('node:path');
const sinon = require('sinon');
const { z } = require('zod');
const { dialogReader, formOf } = require('#host/forms');
const { NodeHost } = require('#nodes/common/node-host');
const { LANGUAGES } = require('#src/common/messages');
const { TRANSPORTS } = require('#src/links/defaults');
const { Site } = require('#src/site/site');
const { readVideoSettings } = require('#src/video/settings');
const manifest = require('../../package.json');
const { gevi, simulated, startFlow } = require('../support/flows');
const { afterTest } = require('../support/lifecycle');
const { ROOT } = require('../support/paths');

const KINDS = Object.keys(manifest['node-red'].nodes)
  .map((type) => type.replace('gevi-', ''))
  .filter((kind) => kind !== 'server');

/** Read from older or generated flows, and in no dialog. */
const LEGACY = ['gevi-crossswitch mode', 'gevi-alarm outputs'];

/** As `[property]`, and for the rows of a list as `[property, field]`. */
function pathsIn(schema) {
  const { properties } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return Object.entries(properties).flatMap(([name, { items }]) => [
    [name],
    ...Object.keys(items?.properties ?? {}).map((field) => [name, field]),
  ]);
}

const unlabelled = (type, paths) =>
  LANGUAGES.flatMap((language) => {
    const { settings, fields } = formOf(type).labels[language];
    return paths
      .filter(([name, field]) => !settings[name] || (field && !fields[field]))
      .map((path) => `${type} ${path}`);
  });

describe("a dialog's labels", () => {
  it('cover every property of every settings schema', async () => {
    const settings = sinon.spy(NodeHost.prototype, 'settings');
    afterTest(() => settings.restore());
    await startFlow([simulated(), ...KINDS.map((kind) => gevi(kind, kind, {}))]);
    const read = settings.getCalls().map(({ thisValue, args }) => [thisValue.config.type, pathsIn(args[0])]);
    assert.equal(new Set(read.map(([type]) => type)).size, KINDS.length);
    assert.ok(read.some(([, paths]) => paths.some((path) => path.join() === 'steps,dwell')));
    assert.deepEqual(
      read.flatMap(([type, paths]) => unlabelled(type, paths)).filter((name) => !LEGACY.includes(name)),
      [],
    );
  });

  it('cover all that is read of a server node', async () => {
    const names = new Set();
    const watched = (config) => new Proxy(config, { get: (_, name) => (names.add(name), config[name]) });
    for (const transport of TRANSPORTS) await new Site(watched({ transport, protoDir: join(ROOT, 'proto') })).close();
    readVideoSettings(watched({}), '.', {});
    assert.ok(names.has('hearCameras') && names.has('heartbeat') && names.has('ffmpegPath'));
    const paths = [...names].map((name) => [name]);
    assert.deepEqual(unlabelled('gevi-server', paths), []);
  });

  it("name a row's field, and a setting of the server", () => {
    const labels = (language) =>
      ['steps[0].dwell', 'port', 'constructor'].map(dialogReader('gevi-sequence', language).labelOf);
    assert.deepEqual(labels('en'), ['Steps, Row 1, Seconds', 'Port', undefined]);
    assert.deepEqual(labels('de'), ['Schritte, Zeile 1, Sekunden', 'Port', undefined]);
  });
});
