const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { Catalog } = require('#src/actions/catalog');
const { inWords, worded } = require('#src/common/messages');
const { examineLink } = require('#src/doctor/link-checks');
const { repeatedKeys } = require('#src/common/repeated-keys');
const { createToken } = require('#src/gateway/tokens');
const { createLink } = require('#src/links/create-link');
const { collectPieces } = require('#src/links/gateway/collect-pieces');
const { readVideoSettings } = require('#src/video/settings');
const { bearer, listenTo, startGatewayFor } = require('../support/gateway');
const { until } = require('../support/lifecycle');
const { command, dialect, newSite, openSite } = require('../support/links');
const { PASSWORD, ask, startRest } = require('../support/rest');
const { PICTURE, startCamera } = require('../support/video');

const [MAPPINGS, SERVERS] = ['/configuration/action-mappings', '/configuration/servers'];
const YARD = { name: 'yard', role: 'viewer', cameras: [2, 7] };

describe('what a REST request gives in vain', () => {
  it('is named where it is in the query, and the request still works', async () => {
    const { ask } = await startRest();
    for (const [line, warnings] of [
      ['GET /cameras?limit=1&limit=1&_=17', undefined],
      ['GET /cameras?limit=1&limit=2', ['"limit" is given more than once. Only the first value is used.']],
      ['GET /events?camera_id=1&camera_id=2', ['"camera_id" is given more than once. Only the first value is used.']],
      ['GET /cameras?limt=1&limt=2', ['The query parameter "limt" is not used. Did you mean "limit"?']],
      ['GET /monitors?status=idle', ['The query parameter "status" is not used.']],
      ['GET health?probe=1', undefined],
    ]) {
      const { status, json } = await ask(line);
      assert.deepEqual([status, json.warnings], [200, warnings], line);
    }
  });

  it('is named where it is in the body, without its value', async () => {
    const { ask } = await startRest({ users: [{ name: 'anna', role: 'viewer' }] });
    const body = `{ "username": "bert", "username": "anna", "password": "${PASSWORD}", "expires_in": 60, "otp": null }`;
    const { json } = await ask('POST /auth/login', { body });
    assert.deepEqual(json.warnings, [
      '"username" is given more than once, again in line 1. Only the last value is used.',
      'The field "expires_in" is not used.',
    ]);
    const token = json.access_token;
    assert.deepEqual((await ask('POST /auth/logout', { token, body: { everywhere: true } })).json, {
      message: 'Logged out.',
      warnings: ['The body is not used: this route takes none.'],
    });
  });

  it('counts a field as repeated only within one object', () => {
    assert.deepEqual(repeatedKeys('{ "a": { "a": "a", "b": "}\\"a\\":" }, "b": [{ "a": 1 }, { "a": 2 }] }'), []);
    assert.match(String(repeatedKeys('[{ "a": { "b": 1 }, "\\u0061" : 2 }]')), /^"a" is given more than once/);
  });

  it('is named in a header of a picture', async () => {
    const camera = await startCamera((_, response) => response.end(PICTURE));
    const video = readVideoSettings({ snapshotUrl: camera.snapshotUrl }, '.', {});
    const { status, headers } = await (
      await startRest({ video })
    ).ask('GET /cameras/2/picture?at=&at=2026-01-31T12:00');
    assert.deepEqual(
      [status, JSON.parse(headers['x-warnings'])],
      [200, ['"at" is given more than once. Only the first value is used.']],
    );
  });

  it('is named where a new mapping or server has an id', async () => {
    const { ask } = await startRest();
    const write = async (line, body) => {
      const { etag } = (await ask(`GET ${SERVERS}`)).headers;
      return (await ask(line, { body, headers: { 'if-match': etag } })).json;
    };
    const { mappings } = (await ask(`GET ${MAPPINGS}/export`)).json;
    const copy = await write(`POST ${MAPPINGS}`, { ...mappings[0], name: 'Copy' });
    assert.match(copy.warnings[0], new RegExp(`^The field "id" is not used: .* as ${mappings.length + 1}\\.$`));
    const server = await write(`POST ${SERVERS}`, { id: 77, alias: 'New', host: 'new.example' });
    assert.deepEqual(server.warnings, ['The field "id" is not used: a new server gets the next free number.']);

    const used = mappings.flatMap((each) => each.output_actions).find(({ parameters }) => parameters.GCoreServer);
    const inUse = await write(`DELETE ${SERVERS}/gcore/${encodeURIComponent(used.parameters.GCoreServer)}`);
    assert.match(inUse.message, /delete it with \?force=true\.$/);
    const { password } = (await ask(`GET ${SERVERS}`)).json.servers.find((each) => each.password !== '');
    const masked = await write(`POST ${SERVERS}`, { alias: 'Masked', host: 'new.example', password });
    assert.match(masked.message, /or leave the password out\.$/);
  });

  it('has its place in every JSON reply of the OpenAPI document', async () => {
    const { paths } = (await (await startRest()).ask('GET openapi.json')).json;
    const schemas = Object.values(paths)
      .flatMap(Object.values)
      .flatMap(({ responses }) => responses[200].content['application/json']?.schema ?? []);
    assert.ok(schemas.length > 20);
    for (const { properties } of schemas) assert.equal(properties.warnings.type, 'array');
  });
});

describe('what a listener gives', () => {
  const warningsOf = ({ messages }) => messages.flatMap(({ type, message }) => (type === 'warning' ? message : []));

  it('counts in full where a filter is repeated', async () => {
    const gateway = await startGatewayFor();
    const listener = await listenTo(gateway, '?cameras=1&cameras=2&actions=PanStop&actions=TiltStop&client=wall');
    for (const text of ['PanStop(1)', 'PanStop(3)', 'ZoomStop(1)', 'TiltStop(2)']) gateway.simulator.raise(text);
    await until(() => listener.texts().includes('TiltStop(2)'));
    assert.deepEqual([listener.texts(), warningsOf(listener)], [['PanStop(1)', 'TiltStop(2)'], []]);
  });

  it('is named where it is not used', async () => {
    const gateway = await startGatewayFor(undefined, { grants: [YARD] });
    for (const [query, warning] of [
      ['?instanse=x', /"instanse" is not used. Did you mean "instance"\?/],
      ['?seq=5', /"seq" is not used/],
      ['?instance=x', /"instance" is not used without "after"/],
      ['?after=5', /"after" is not used without "instance"/],
      ['?instance=x&after=1&after=2', /"after" is given more than once/],
      ['?cameras=2,3,4', /"yard" is limited to other cameras than 3, 4,/],
    ]) {
      const listener = await listenTo(gateway, query, bearer(gateway.tokens.yard));
      assert.match(await until(() => warningsOf(listener)[0]), warning);
    }
    await assert.rejects(listenTo(gateway, '?cameras=2?7', bearer(gateway.tokens.yard)), /400/);
  });

  it('is named once where it is a request on the socket, and not where it is a keepalive', async () => {
    const gateway = await startGatewayFor();
    const [quiet, asking] = [await listenTo(gateway), await listenTo(gateway)];
    quiet.socket.send('{"type":"ping"}');
    for (const cameras of [1, 2]) asking.socket.send(JSON.stringify({ subscribe: { cameras } }));
    await Promise.all([quiet, asking].map(({ socket }) => new Promise((pong) => socket.once('pong', pong).ping())));
    assert.deepEqual([warningsOf(quiet).length, warningsOf(asking).length], [0, 1]);
  });

  it("is a note of the server's test", async () => {
    const { config, tokens } = await startGatewayFor(undefined, { grants: [YARD] });
    const link = createLink({ ...config, hearCameras: '2,3' }, Catalog.builtIn, { token: tokens.yard });
    const { findings } = worded(await examineLink(link, dialect(), 0));
    assert.ok(findings.some(({ level, text }) => level === 'note' && /other cameras than 3,/.test(text)));
  });
});

describe('a gRPC request', () => {
  it('is refused where its pieces name two revisions', async () => {
    const pieces = (...revisions) => revisions.map((revision) => ({ revision, content: Buffer.of(1) }));
    assert.equal((await collectPieces(pieces('a', '', 'a'))).revision, 'a');
    await assert.rejects(collectPieces(pieces('a', 'b')), { code: 'BAD_INPUT', message: /different revisions/ });
  });

  it('is told that its deadline needs an instance', async () => {
    const { link } = await openSite((await startGatewayFor()).config);
    const outcomes = [];
    for await (const reply of link.gateway.send([{ text: 'PanStop(1)', notAfter: 1e12 }], '', 5000))
      outcomes.push(...reply.outcomes);
    assert.match(outcomes[0].errorMessage, /PanStop has not_after, but the request has no instance/);
  });

  it("is refused in English on the wire, and in the client's language there", async () => {
    const grants = [YARD, { name: 'Pförtner', role: 'viewer', expires: '2020-01-01T00:00:00Z' }];
    const { config, tokens } = await startGatewayFor(undefined, { grants });
    const inGerman = (message) => inWords(message, { language: 'de' });
    for (const [token, problem] of [
      [undefined, 'Das Gateway verlangt ein Token. Tragen Sie eines im Server-Node ein'],
      ['wrong', 'Das Gateway kennt das Token nicht. Vielleicht wurde es widerrufen'],
      [tokens.Pförtner, 'Das Token "Pförtner" ist abgelaufen. Erstellen Sie ein neues'],
    ]) {
      const site = newSite(config, { token });
      site.open();
      assert.equal(inGerman(await until(() => site.link.problem)), problem);
    }
    const { link } = await openSite(config, { token: tokens.yard });
    const error = await link.send(command('PanStop(2)')).catch((thrown) => thrown);
    assert.deepEqual(
      [error.message, inGerman(error.problem)],
      [
        'PanStop: "yard" has the role viewer, and this needs operator.',
        'PanStop: "yard" hat die Rolle viewer, nötig ist aber operator.',
      ],
    );
  });
});

describe('a token file that was edited by hand', () => {
  it('has what is not used named once in the log, and keeps its other fields', async () => {
    const lines = [];
    const gateway = await startGatewayFor(undefined, { grants: [YARD], tell: (line) => lines.push(line) });
    const { tokenFile, tokens } = gateway;
    const read = () => JSON.parse(readFileSync(tokenFile, 'utf8'));
    const file = { ...read(), comment: 'Ask Anna', expires: '2020-01-01T00:00:00Z' };
    file.tokens.push({ ...file.tokens[0], name: 'copy', role: 'operator' });
    writeFileSync(tokenFile, JSON.stringify(file).replace('"cameras":', '"cameras":[1],"cameras":'));
    const me = async () => (await ask(gateway, 'GET /auth/me', { token: tokens.yard })).json.username;
    assert.equal(await me(), 'yard');
    await createToken(tokenFile, { name: 'new', role: 'viewer' });
    assert.deepEqual([await me(), read().comment], ['yard', 'Ask Anna']);
    assert.deepEqual(
      lines.map((line) => line.replace(`Warning: ${tokenFile}: `, '')),
      [
        '"cameras" is given more than once, again in line 1. Only the last value is used.',
        'The field "expires" is not used.',
        '"copy" has the same "sha256" as an earlier entry, and the gateway takes that one instead.',
      ],
    );
  });
});
