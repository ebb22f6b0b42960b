// Writes .set bytes by hand, so that the codec is tested against something other than itself.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Catalog, decodeSet, editSet, encodeSet } = require('../..');
const { listMappings } = require('#src/setup/views/mappings');

const SAMPLE_PATH = join(__dirname, '../fixtures/site.set');
const SAMPLE = readFileSync(SAMPLE_PATH);

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const little = (number, size) =>
  Buffer.from(Array.from({ length: size }, (_, at) => Number(BigInt.asUintN(8, BigInt(number) >> BigInt(8 * at)))));

function entry(type, name, ...value) {
  const nameBytes = Buffer.from(name);
  return Buffer.concat([Buffer.of(type, nameBytes.length), nameBytes, ...value]);
}

const dir = (name, ...children) => entry(0, name, little(children.length, 4), ...children);
const bool = (name, value) => entry(1, name, Buffer.of(Number(value)));
const int = (name, value) => entry(4, name, little(value, 4));
const str = (name, value, type = 7) => entry(type, name, little(Buffer.from(value).length, 2), Buffer.from(value));
const file = (...children) => dir('GeViSoft Parameters', ...children);
const latin1 = (text) => Buffer.from(text, 'latin1');

/** An output for a recorder; `kind` is GCore or Gsc. */
const remote = (number, kind, code, text, alias, ...more) =>
  dir(
    String(number),
    str('@', 'out'),
    int('@!', 0),
    int('@@', code),
    str(`${kind}Action`, text),
    str(`${kind}Server`, alias),
    ...more,
  );

/** An output for GeViSoft itself. */
const local = (number, camera, monitor) =>
  dir(
    String(number),
    str('@', 'out'),
    int('@!', 0),
    int('@@', 100),
    int('SwitchMode', 0),
    int('VideoInput', camera),
    int('VideoOutput', monitor),
  );

/** A mapping on CrossSwitch, or on `code`, that must match `camera`. */
function rule(number, camera, outputs, { code = 100, caption = `camera ${camera}`, more = [] } = {}) {
  const flags = [bool('.SwitchMode', false), bool('.VideoInput', true), bool('.VideoOutput', false)];
  const values = [int('SwitchMode', 0), int('VideoInput', camera), int('VideoOutput', 0)];
  return dir(
    String(number),
    ...flags,
    str('@', caption),
    int('@!', 0),
    int('@@', code),
    dir('Rules', ...outputs),
    ...values,
    ...more,
  );
}

function server(id, alias, { enabled = true, flag = bool, host = `${alias}.example` } = {}) {
  const flags = [flag('DeactivateEcho', 0), flag('DeactivateLiveCheck', 0), flag('Enabled', Number(enabled))];
  return dir(
    String(id),
    str('Alias', alias),
    ...flags,
    str('Host', host),
    str('Password', 'hunter2'),
    str('User', 'admin'),
  );
}

const edited = (bytes, edits, catalog) => encodeSet(editSet(decodeSet(bytes), edits, catalog).setup);
const mappingsOf = (bytes, catalog = Catalog.builtIn) => listMappings(decodeSet(bytes).root, catalog);

/** Every secret of the sample. */
const SAMPLE_SECRETS = /example-only|f{32}/;

module.exports = {
  SAMPLE,
  SAMPLE_PATH,
  SAMPLE_SECRETS,
  hex,
  little,
  entry,
  dir,
  bool,
  int,
  str,
  file,
  latin1,
  remote,
  local,
  rule,
  server,
  edited,
  mappingsOf,
};
