const assert = require('node:assert/strict');
const { startClaims } = require('../support/fake-claims');
const { until } = require('../support/lifecycle');

const [ON, OFF] = ['CloseContact(5)', 'OpenContact(5)'];

async function sounding(options) {
  const rig = startClaims(options);
  rig.want('Fire', [5]);
  assert.deepEqual(await rig.after(), [ON]);
  return rig;
}

describe("an alarm's output", () => {
  it('is on from the first alarm that wants it until the last has ended', async () => {
    const { want, after } = await sounding();
    want('Fire', [5]);
    want('Door', [5, 6]);
    want('Fire', []);
    assert.deepEqual(await after(), ['CloseContact(6)']);
    want('Door', []);
    assert.deepEqual(await after(), [OFF, 'OpenContact(6)']);
  });

  it("uses a recorder's own action and states", async () => {
    const { want, after } = startClaims({ config: { product: 'gcore', contactStates: '2,3' } });
    want('Fire', [5]);
    await after();
    want('Fire', []);
    assert.match((await after()).join(), /^SetDigitalOutput\(.*5.*2\)$/);
  });

  it('comes on again after each outage', async () => {
    const { link, after } = await sounding();
    link.drop();
    link.open();
    assert.deepEqual(await after(), [ON]);
  });

  it('gets only its last state after an outage', async () => {
    const { link, want, after, failures } = startClaims();
    link.drop();
    for (const contacts of [[5], [], [5, 6], [6]]) want('Fire', contacts);
    await after(60_000);
    assert.ok(failures.includes('LINK_DOWN'));
    link.open();
    assert.deepEqual((await after()).sort(), ['CloseContact(6)', OFF]);
  });

  it('fails for each alarm that waits for it', async () => {
    const { link, want, after, failures } = startClaims();
    link.drop();
    for (const alarm of ['Fire', 'Door']) want(alarm, [5]);
    await after(60_000);
    link.open();
    assert.deepEqual([await after(), failures], [[ON], ['LINK_DOWN', 'LINK_DOWN']]);
  });

  it('is tried again for the next alarm if the server has refused it', async () => {
    const { link, want, after, failures } = startClaims();
    link.failWith = () => 'REFUSED';
    want('Fire', [5]);
    await after();
    want('Door', [5]);
    assert.deepEqual([await after(), failures], [[ON], ['REFUSED', 'REFUSED']]);
  });

  it('is not ended by a pulse, whichever came first', async () => {
    const { control, want, after, warnings } = await sounding();
    await Promise.all([5, 6].map((contact) => control.outputs.pulse(contact, 1000, {}, {})));
    want('Door', [6]);
    assert.doesNotMatch((await after(5000)).join(), /Open/);
    assert.match(warnings.join(), /An alarm has contact 5 on, so the pulse does not end it/);
  });

  it('stays off, with a warning, for whoever silences it, until the next alarm', async () => {
    const { link, want, after, warnings } = await sounding();
    link.push(OFF);
    assert.deepEqual(await after(), []);
    assert.match(warnings.join(), /Contact 5 has been switched off while the alarm "Fire" wants it on/);
    want('Door', [5]);
    assert.deepEqual(await after(), [ON]);
  });

  it('comes on after a restart, and goes off if its node is gone', async () => {
    const { control, clock } = await sounding();
    const next = startClaims({ clock, record: control.save() });
    assert.deepEqual(await next.after(), [ON]);
    next.control.endOrphans();
    assert.deepEqual(await next.after(), [OFF]);
  });

  it('is never switched on from a stale record, and a stale alarm does not keep it on', async () => {
    const { control, clock, link, want } = startClaims();
    link.drop();
    want('Fire', [5]);
    const record = control.save();
    await clock.tickAsync(7_200_000);
    const next = startClaims({ clock, record });
    next.want('Fire', [5], true);
    assert.deepEqual(await next.after(), []);
    next.want('Door', [5]);
    assert.deepEqual(await next.after(), [ON]);
    next.want('Door', []);
    assert.deepEqual(await next.after(), [OFF]);
  });

  it('goes to the server that takes over, and is ended on the other when that returns', async () => {
    const { link, want, after } = startClaims();
    const takeOver = (role) => ((link.active = role), link.emit('takeover'), after());
    link.active = 'primary';
    want('Fire', [5]);
    await after();
    assert.deepEqual(
      [await takeOver('standby'), await takeOver('primary'), await takeOver('standby')],
      [[ON], [ON], [ON]],
    );
    want('Fire', []);
    assert.deepEqual([await after(), await takeOver('primary')], [[OFF], [OFF]]);
  });
});

describe('a recording whose link has been down', () => {
  it('is not started twice, and the doubt names the alarms that still run', async () => {
    const { control, link, after, warnings } = startClaims();
    for (const [key, name] of ['Fire', 'Over'].entries())
      await control.recordings.start({ alarm: name, name, type: 7, key }, [], {});
    await after();
    link.drop();
    control.recordings.stop('Over', {}).catch(() => undefined);
    link.open();
    assert.deepEqual(await after(), ['StopEvent(7,1)']);
    await until(() => warnings.length > 0);
    assert.match(warnings.join(), /recorded for "Fire"\. If the server has restarted, that recording has ended/);
  });
});
