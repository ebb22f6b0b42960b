const assert = require('node:assert/strict');
const { connect } = require('node:net');
const { PASSWORD, startRest } = require('../support/rest');

const users = [{ name: 'anna', role: 'viewer' }];

async function rawReply({ eventsPort }, request) {
  const socket = connect(eventsPort, '127.0.0.1');
  socket.write(`${request}\r\n\r\n`);
  return Buffer.concat(await socket.toArray()).toString();
}

describe('a client that speaks HTTP/1.0 and names no host', () => {
  it('gets the health of an open gateway, while a foreign host stays refused', async () => {
    const gateway = await startRest();
    assert.match(await rawReply(gateway, 'GET /health HTTP/1.0'), /^HTTP\/1.1 200 .*"connected":true/s);
    assert.match(await rawReply(gateway, 'GET /health HTTP/1.0\r\nHost: other.example'), /^HTTP\/1.1 403/);
    assert.match(await rawReply(gateway, 'GET /health HTTP/1.0\r\nOrigin: http://localhost'), /^HTTP\/1.1 403/);
  });

  it('gets the health of a gateway with users, and needs a login for the rest', async () => {
    const gateway = await startRest({ users });
    assert.match(await rawReply(gateway, 'HEAD /health HTTP/1.0'), /^HTTP\/1.1 200/);
    assert.match(await rawReply(gateway, 'GET /api/v1/cameras HTTP/1.0'), /^HTTP\/1.1 401/);
  });
});

describe('a client that has only user and password', () => {
  it('gives its token as the password, with the rights of that token, and gets no Basic challenge', async () => {
    const gateway = await startRest({ users, grants: [{ name: 'plc', role: 'viewer' }] });
    const askAs = (login, line = 'GET /cameras', body) =>
      gateway.ask(line, { body, headers: { authorization: `Basic ${Buffer.from(login).toString('base64')}` } });
    const token = gateway.tokens.plc;
    const session = (await gateway.login('anna')).json.access_token;
    for (const login of [`plc:${token}`, `:${token}`, `any one:${session}`])
      assert.equal((await askAs(login)).status, 200);
    assert.equal((await askAs(`x:${token}`, 'POST /crossswitch', { camera_id: 1, monitor_id: 1 })).status, 403);
    for (const login of ['plc:wrong', 'plc:', '', `anna:${PASSWORD}`]) {
      const { status, headers } = await askAs(login);
      assert.deepEqual([status, headers['www-authenticate']], [401, 'Bearer']);
    }
  });
});
