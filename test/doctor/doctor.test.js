const assert = require('node:assert/strict');
const { Catalog } = require('../..');
const { worded } = require('#src/common/messages');
const { examine } = require('#src/doctor/doctor');
const { readTelnetSettings } = require('#src/links/settings');
const { custom, linkTo, outcomes } = require('../support/links');
const { absentPeer, answers, startPeer } = require('../support/peer');

async function check(config, options) {
  const settings = readTelnetSettings({ replyDeadline: 250, ...config });
  const report = worded(await examine(settings, { catalog: Catalog.builtIn, listenMs: 250, send: false, ...options }));
  return { ...report, text: report.findings.map(({ topic, text }) => `${topic}: ${text}`).join('\n') };
}

const saying = (bytes, options) => startPeer({ onConnect: (socket) => socket.write(bytes, 'latin1'), ...options });

describe('the doctor', () => {
  it('sends nothing unless asked, and reports terminator, encoding and how the actions fit', async () => {
    const peer = await saying(
      'Hello there\nCrossSwitch(7,2,0)\nCloseContact(1,2)\nOpenGate("T\xc3\xbcr")\nCustomAction("a","b")\n',
    );
    const { verdict, text, settings } = await check({ port: peer.port });
    assert.deepEqual([verdict, peer.bytes, settings.terminator, settings.encoding], ['ok', '', 'lf', 'utf-8']);
    assert.match(text, /CrossSwitch\(7,2,0\) fits the catalog's documented signature/);
    assert.match(text, /CloseContact\(1,2\) does not fit.*also has arg2/);
    assert.match(text, /CustomAction.* does not fit.*Int: expected a whole number/);
    assert.match(text, /OpenGate\("Tür"\) is not in the catalog/);
    assert.match(text, /1 line neither reply nor action, such as "Hello there"/);
  });

  it('sends one CustomAction when asked, and reports reply and echo', async () => {
    const peer = await startPeer({ answer: answers.acceptAndPush });
    const { text, settings } = await check({ port: peer.port }, { send: true });
    assert.equal(peer.bytes, 'CustomAction(0,"gevi doctor")\r\n');
    assert.match(text, /Replies repeat the command.*\n.*pushes our actions back/);
    assert.deepEqual([settings.replyMode, settings.replyPattern, settings.terminator], ['required', undefined, 'crlf']);
  });

  it('takes an error in unknown words for a problem, and not for silence', async () => {
    const peer = await saying('CrossSwitch(7,2,0)\r\n', { answer: () => 'ERROR: access denied\r\n' });
    const { findings } = await check({ port: peer.port }, { send: true });
    assert.match(findings.find(({ level }) => level === 'problem').text, /got "ERROR: access denied"/);
  });

  const frames = {
    'a code behind the echo': (line, code) => `[${line}] => ${code}\r\n`,
    'words and no echo': (line, code) => `RC=${code} ${code === 4 ? 'OK' : 'FAILED'}\r\n`,
    'a counter and a terminator of its own': (line, code) => `#17/${code}/${line}\x03`,
  };
  for (const [name, frame] of Object.entries(frames)) {
    it(`prints settings that work for a reply with ${name}`, async () => {
      const answer = (line) => frame(line, line.includes('(2') ? 3 : 4);
      const peer = await startPeer({ answer, terminator: /\r\n|\cC/ });
      const { settings } = await check({ port: peer.port }, { send: true, listenMs: 0 });
      const link = await linkTo(peer, settings);
      assert.deepEqual(await outcomes([link.send(custom(1)), link.send(custom(2))]), [true, 'REFUSED']);
    });
  }

  it('advises mode none for a server that only pushes', async () => {
    const peer = await startPeer({ answer: answers.pushOnly });
    assert.equal((await check({ port: peer.port }, { send: true })).settings.replyMode, 'none');
  });

  it('takes no chatter for a reply', async () => {
    const peer = await startPeer({ answer: (line) => `Client 3 logged on\n${line}\n` });
    assert.equal((await check({ port: peer.port }, { send: true })).settings.replyPattern, undefined);
  });

  it('sees the argument form and Windows-1252', async () => {
    const peer = await saying('CustomAction(Int: 1, String: "T\xfcr")\r\n');
    const { settings } = await check({ port: peer.port, product: 'geviscope' });
    assert.deepEqual([settings.argumentForm, settings.encoding], ['name', 'windows-1252']);
  });

  it('reports a refusal as a problem', async () => {
    const peer = await startPeer({ answer: () => '3\r\n' });
    const { findings } = await check({ port: peer.port }, { send: true });
    assert.match(findings.find(({ level }) => level === 'problem').text, /refused/);
  });

  it('finds the terminator and the form of arguments that a server insists on', async () => {
    const answer = (line) => `${/^CustomAction\(Int: /.test(line) ? 4 : 3};${line}\r\n`;
    const peer = await startPeer({ terminator: '\0', answer });
    const { settings, text } = await check({ port: peer.port }, { send: true, listenMs: 0 });
    assert.match(text, /Tried: .*ends with \\x00.*\nTried: .*by name only/);
    assert.deepEqual(
      await outcomes([(await linkTo(peer, settings)).send({ ...custom(1), text: 'CustomAction(Int: 1, String: "")' })]),
      [true],
    );
    assert.deepEqual([settings.terminator, settings.argumentForm], ['\\x00', 'name']);
  });

  it('names the documented causes of silence, and no flag of the command', async () => {
    const { port } = await startPeer();
    const [scope, core] = await Promise.all(['geviscope', 'gcore'].map((product) => check({ port, product })));
    assert.match(scope.text + core.text, /ActionFilterOut[^]*Send notification actions[^]*two servers/);
    assert.doesNotMatch(scope.text, /--\w/);
  });

  it('tells the ways of failing apart', async () => {
    const lookup = (host, options, done) => setImmediate(done, Object.assign(new Error('no'), { code: 'ENOTFOUND' }));
    const at = async (peer) => check({ port: (await peer).port });
    const reports = await Promise.all([
      check({ host: 'nowhere.invalid' }, { lookup }),
      at(absentPeer()),
      at(startPeer()),
      check({ port: 7701 }),
      at(startPeer({ onConnect: (socket) => socket.end() })),
      at(saying('\0\x01\x02\x03\0\0\0\x10')),
      at(saying('SSH-2.0-OpenSSH 9\r\n')),
    ]);
    assert.deepEqual(
      reports.map(({ verdict }) => verdict),
      ['wrong-host', 'refused', 'silent', 'sdk-port', 'hung-up', 'not-understood', 'not-understood'],
    );
    assert.ok(reports.every(({ settings }) => settings === undefined));
  });
});
