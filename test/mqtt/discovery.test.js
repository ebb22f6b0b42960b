const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const { z } = require('zod');
const { gevi } = require('../support/flows');
const { becomes, until } = require('../support/lifecycle');
const { describeWithMosquitto } = require('../support/mosquitto');
const { INVENTORY, startSite } = require('../support/site-on-mqtt');

const text = z.string().min(1);
const topic = text.regex(/^site\/[^+#]+$/);
const needs = (platform, shape) => z.object({ platform: z.literal(platform), unique_id: text, ...shape });
/** Home Assistant's rules as its documentation has them. Home Assistant itself has not been run. */
const configSchema = z.strictObject({
  device: z.strictObject({
    identifiers: z.array(text).min(1),
    name: text,
    manufacturer: text,
    model: text,
    via_device: text.optional(),
    suggested_area: text.optional(),
  }),
  origin: z.strictObject({ name: text, sw_version: text }),
  availability: z.array(
    z.strictObject({ topic, payload_available: text.optional(), payload_not_available: text.optional() }),
  ),
  availability_mode: z.literal('all'),
  qos: z.number(),
  components: z.record(
    z.string(),
    z.discriminatedUnion('platform', [
      needs('binary_sensor', { state_topic: topic }),
      needs('sensor', { state_topic: topic }),
      needs('select', { command_topic: topic, options: z.array(text.regex(/^(?!none$)/i)) }),
      needs('button', { command_topic: topic, payload_press: text }),
      needs('event', { state_topic: topic, event_types: z.array(text) }),
      needs('alarm_control_panel', { state_topic: topic, command_topic: topic, code_arm_required: z.literal(false) }),
      needs('image', { image_topic: topic }),
    ]),
  ),
});

const nodes = [gevi('alarm', 'fire', { name: 'Fire', cameras: 7 })];
const isConfig = (name) => /^homeassistant\/device\/[\w-]+\/config$/.test(name);
const configsIn = (retained) =>
  Object.entries(retained).flatMap(([name, payload]) => (isConfig(name) ? JSON.parse(payload) : []));
const outlineOf = (retained) =>
  configsIn(retained).map(({ device, components }) => [
    device.name,
    device.suggested_area,
    Object.keys(components).join(' '),
  ]);
const named = (retained, name) => configsIn(retained).find(({ device }) => device.name === name);

describeWithMosquitto("Home Assistant's discovery on Mosquitto", () => {
  it('announces each device with its name and area, in the documented form, and its controls work', async () => {
    const { retained, publish, peer } = await startSite({ mqtt: { discovery: true, commands: true }, nodes });
    await becomes(
      () => outlineOf(retained),
      [
        ['main', undefined, 'link events'],
        ['Tür/Süd #1+', 'Hof', 'motion online picture take_picture preset_4'],
        ['Twin', undefined, 'motion online picture take_picture'],
        ['Twin', undefined, 'motion online picture take_picture'],
        ['Wall {{ x }}', 'Lodge', 'choice'],
        ['Side door', 'Hall', 'state'],
        ['Fire', 'Hof', 'running state acknowledge stop'],
      ],
    );
    for (const config of configsIn(retained)) configSchema.parse(config);
    const components = configsIn(retained).flatMap((config) => Object.values(config.components));
    assert.equal(new Set(components.map(({ unique_id }) => unique_id)).size, components.length);

    const [{ choice }, { preset_4: button }] = ['Wall {{ x }}', 'Tür/Süd #1+'].map(
      (name) => named(retained, name).components,
    );
    assert.deepEqual(choice.options, ['No camera (0)', 'Tür/Süd #1+ (7)', 'Twin (8)', 'Twin (9)']);
    for (const option of choice.options) {
      await publish(choice.command_topic, option);
      await becomes(() => retained[choice.state_topic], option);
    }
    peer.push('ViewerConnectLive(Viewer: 2, Channel: 55)');
    await becomes(() => [retained['site/monitor/2'], retained[choice.state_topic]], ['55', undefined]);
    await publish(button.command_topic, button.payload_press);
    await becomes(() => peer.lines.at(-1), 'PrePosCallUp(Camera: 7, Position: 4)');
  });

  it('withdraws the controls when commands are switched off, and everything with discovery', async () => {
    const { retained, redeploy, heard } = await startSite({ mqtt: { discovery: true, commands: true }, nodes });
    await redeploy({ mqtt: { commands: false } });
    await until(
      () => !JSON.stringify(retained).includes('command_topic') && !JSON.stringify(retained).includes('button'),
    );
    assert.ok(heard.some(({ bytes }) => bytes.includes('"choice":{"platform":"select"}')));
    assert.deepEqual(
      [configsIn(retained).length, heard.filter(({ topic: name, bytes }) => isConfig(name) && bytes.length === 0)],
      [7, []],
    );
    await redeploy({ mqtt: { discovery: false } });
    await becomes(() => Object.keys(retained).sort(), ['site/alarm/fire', 'site/link', 'site/status']);
  });

  it('removes a device that has left the inventory, and none while the inventory is broken', async () => {
    const { retained, redeploy, inventoryFile, on } = await startSite({ mqtt: { discovery: true } });
    writeFileSync(inventoryFile, 'nonsense');
    await redeploy({ server: { replyDeadline: 5000 } });
    await becomes(() => on('site/status'), ['online', 'offline', 'online']);
    assert.equal(configsIn(retained).length, 6);
    writeFileSync(inventoryFile, INVENTORY.replace(/camera,9.*\n/, ''));
    await redeploy();
    await becomes(() => configsIn(retained).length, 5);
  });

  it('announces heard devices where there is no inventory, and keeps them over a new link', async () => {
    const { retained, redeploy, peer, on } = await startSite({
      mqtt: { discovery: true },
      server: { inventoryFile: '' },
    });
    peer.push('VideoSyncFailed(Channel: 12)');
    await until(() => named(retained, 'Camera 12'));
    await redeploy({ server: { replyDeadline: 5000 } });
    await becomes(() => on('site/status'), ['online', 'offline', 'online']);
    assert.ok(named(retained, 'Camera 12'));
  });

  it('sends the configs and then the states again when Home Assistant starts', async () => {
    const { heard, publish, flow } = await startSite({ mqtt: { discovery: true } });
    await flow.shows('mqtt', 'connected');
    await publish('homeassistant/status', 'online');
    const since = () => heard.slice(heard.findIndex(({ topic: name }) => name === 'homeassistant/status') + 1);
    await becomes(
      () => since().map(({ topic: name }) => (isConfig(name) ? 'config' : name)),
      ['site/discovery', ...Array(6).fill('config'), 'site/link'],
    );
  });

  it('announces an area as an alarm panel whose keys work, and as a sensor where it takes no commands', async () => {
    const areas = [gevi('area', 'area', { area: 'Hall' }), gevi('alarm', 'doors', { area: 'Yard' })];
    const { retained, publish, redeploy } = await startSite({
      mqtt: { discovery: true, commands: true },
      nodes: areas,
    });
    const platforms = (name) => Object.values(named(retained, name)?.components ?? {}).map(({ platform }) => platform);
    await becomes(() => ['Hall', 'Yard'].map(platforms), [['alarm_control_panel'], ['sensor']]);
    const { panel } = named(retained, 'Hall').components;
    configSchema.parse(named(retained, 'Hall'));
    for (const [key, state] of Object.entries({ payload_disarm: 'disarmed', payload_arm_away: 'armed' })) {
      await publish(panel.command_topic, panel[key]);
      await becomes(() => JSON.parse(retained[panel.state_topic]).state, state);
    }
    await redeploy({ mqtt: { commands: false } });
    await becomes(() => platforms('Hall'), ['sensor']);
  });
});
