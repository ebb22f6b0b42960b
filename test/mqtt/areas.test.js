const assert = require('node:assert/strict');
const { gevi } = require('../support/flows');
const { becomes, until } = require('../support/lifecycle');
const { describeWithMosquitto } = require('../support/mosquitto');
const { startSite } = require('../support/site-on-mqtt');

const AREA = 'area/Halle%20Süd%2F1';
const area = gevi('area', 'area', { area: 'Halle Süd/1' });
const doors = gevi('alarm', 'doors', { contacts: '3-5', area: 'halle süd/1', latch: true, chatterLimit: 5 });
const door = (contact, state) => `DigitalInput(Contact: ${contact}, State: ${state})`;

async function start(mqtt = { commands: true }) {
  const site = await startSite({ mqtt, nodes: [area, doors] });
  const fields = (topic, ...names) => {
    const text = site.retained[`site/${topic}`];
    return text && names.map((name) => JSON.parse(text)[name]);
  };
  return { ...site, fields };
}

describeWithMosquitto('areas and bypasses on Mosquitto', () => {
  it('shows an area with its running alarms, arms and disarms it, and clears it when it is gone', async () => {
    const { command, fields, peer, redeploy } = await start();
    const shows = (...wanted) => becomes(() => fields(AREA, 'state', 'running', 'by', 'reason'), wanted);
    await shows('armed', 0, null, undefined);
    peer.push(door(3, 1));
    await shows('armed', 1, null, undefined);
    assert.equal((await command(AREA, '{"command":"disarm","by":"anna","reason":"Cleaning"}')).changed, true);
    await shows('disarmed', 1, 'anna', 'Cleaning');
    await becomes(() => fields('alarm/doors:3', 'latched'), [true]);
    await command('alarm/doors:3', 'acknowledge');
    await shows('disarmed', 0, 'anna', 'Cleaning');
    assert.deepEqual(
      [
        (await command('area/Yard', 'arm')).code,
        (await command(AREA, 'maybe')).code,
        (await command(AREA, 'disarm')).changed,
      ],
      ['NOT_FOUND', 'BAD_INPUT', false],
    );
    await command(AREA, 'ON');
    await shows('armed', 1, 'mqtt', undefined);
    await redeploy({ nodes: [] });
    await becomes(() => fields(AREA), undefined);
  });

  it('says that an area guards nothing, and clears one that is renamed', async () => {
    const { fields, redeploy } = await start();
    await becomes(() => fields(AREA, 'hasAlarmNode'), [true]);
    await redeploy({ nodes: [area] });
    await becomes(() => fields(AREA, 'hasAlarmNode'), [false]);
    await redeploy({ nodes: [area, doors] });
    await becomes(() => fields(AREA, 'hasAlarmNode'), [true]);
    await redeploy({ nodes: [{ ...doors, area: 'Yard' }] });
    await becomes(() => [fields(AREA), fields('area/Yard', 'isDefined')], [undefined, [false]]);
  });

  it('never disarms with commands off', async () => {
    const { command, fields } = await start({});
    assert.deepEqual([(await command(AREA, 'disarm')).code, fields(AREA, 'state')], ['FORBIDDEN', ['armed']]);
  });

  it('shows a bypass while it lasts, and a door that chatters', async () => {
    const { command, fields, peer } = await start();
    await command('alarm/doors:3', '{"command":"bypass","for":3600,"reason":"Painters"}');
    const [name, reason, since, end] = await until(() => fields('bypass/doors:3', 'name', 'reason', 'since', 'until'));
    assert.deepEqual([name, reason, Math.round((end - since) / 60_000)], ['Side door', 'Painters', 60]);
    await command('alarm/doors:3', 'unbypass');
    await becomes(() => fields('bypass/doors:3'), undefined);
    peer.push(...Array.from({ length: 8 }, (_, at) => door(4, (at + 1) % 2)));
    await becomes(() => fields('fault/doors:4', 'key'), ['4']);
  });

  it("takes the id of a door's alarm for that door, and not for all", async () => {
    const { command, fields, peer } = await start();
    peer.push(door(3, 1), door(4, 1));
    await becomes(() => fields('alarm/doors', 'running'), [2]);
    const acknowledge = JSON.stringify({ command: 'acknowledge', id: 'doors#3', reason: 'Seen' });
    assert.equal((await command('alarm/doors:4', acknowledge)).code, 'BAD_INPUT');
    assert.equal((await command('alarm/doors', acknowledge)).id, 'doors#3');
    await becomes(() => fields('alarm/doors:3', 'state', 'reason'), ['acknowledged', 'Seen']);
    assert.deepEqual(fields('alarm/doors:4', 'state'), ['active']);
  });
});
