const assert = require('node:assert/strict');
const { Site } = require('#src/site/site');
const { startGatewayFor } = require('../support/gateway');
const { afterTest, until } = require('../support/lifecycle');
const { isConnected } = require('../support/links');
const { answers, startPeer } = require('../support/peer');

describe('a gateway whose server is behind', () => {
  it("sends a client's alarm before the others' ordinary commands, and in the client's order", async () => {
    const peer = await startPeer({ answer: answers.never });
    const patient = { replyDeadline: 30_000, replyMode: 'required' };
    const gateway = await startGatewayFor(undefined, { site: { port: peer.port, ...patient } });
    const client = new Site({ ...gateway.config, replyDeadline: 30_000 });
    afterTest(() => client.close());
    client.open();
    await isConnected(client.link);
    const send = ({ traffic }, text, rank) => traffic.send(traffic.prepare(text), { rank });
    let queued = 0;
    gateway.site.traffic.on('queued', () => queued++);
    const sent = Array.from({ length: 40 }, (_, at) => send(gateway.site, `Job(${at})`));
    sent.push(send(client, 'Door(1)', 1), send(client, 'Fire(1)', 3));
    await until(() => queued === 42);
    const underWay = (await peer.received(16)).length;
    peer.answer = answers.accept;
    peer.write(peer.lines.map(answers.accept).join(''));
    await Promise.all(sent);
    assert.deepEqual(peer.lines.slice(underWay, underWay + 3), ['Door(1)', 'Fire(1)', `Job(${underWay})`]);
  });
});
