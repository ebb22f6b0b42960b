const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const { nodeChecks } = require('#host/node-checks');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { startGatewayFor } = require('../support/gateway');
const { becomes, tempFile, until } = require('../support/lifecycle');
const { startSitePeer } = require('../support/site-peer');

const csv = (...rows) => ['type,number,name,camera', ...rows].join('\n');
const inventory = (...rows) => tempFile('site.csv', csv(...rows));
const SITE = ['camera,5,Gate', 'monitor,1,Desk', 'contact,21,Front,5', 'contact,22,Back,5'];
const LIST = gevi('state', 'list', { kind: 'alarms' }, 'lists');
const doors = (settings) => gevi('alarm', 'doors', { name: 'Doors', ...settings });
const problemsIn = (flow) => flow.out.lists.at(-1)?.gevi.problems.map(({ name, text }) => `${name}: ${text}`);
const siteOf = (flow) => flow.node('server').getServer().site;
const lacking = (kinds, numbers) => `These ${kinds} are not in the inventory, and are used as written: ${numbers}.`;
const NONE =
  "None of the node's contacts is in the inventory: 121, 122. It listens to them all the same. Correct the numbers, or add them to the inventory.";

async function gatewayWith(...rows) {
  const gateway = await startGatewayFor(undefined, { site: { inventoryFile: inventory(...rows) } });
  return { gateway, server: (more) => gevi('server', 'server', { ...gateway.config, server: undefined, ...more }) };
}

/** Once the node has started, and the list has had its turn. */
async function saidWhenReady(flow) {
  await flow.shows('doors', 'idle');
  await becomes(() => problemsIn(flow), []);
  return [...flow.errors('doors'), ...flow.warnings('doors')];
}

describe('an alarm node with numbers that the inventory lacks', () => {
  it('counts as not working if no contact is listed, still alarms, and recovers with the inventory', async () => {
    const [peer, inventoryFile] = [await startSitePeer(), inventory(...SITE)];
    const flow = await startFlow([serverAt(peer, { inventoryFile }), LIST, doors({ contacts: '121-122' })]);
    await becomes(() => problemsIn(flow), [`Doors: ${NONE}`]);
    await becomes(() => flow.status('doors'), { fill: 'red', shape: 'dot', text: 'unknown contacts' });
    await becomes(() => flow.errors('doors').map(String), [`GeviError: ${NONE}`]);
    const checks = nodeChecks.get('gevi-alarm')({ contacts: '121-122' }, siteOf(flow));
    assert.throws(() => checks.forEach((check) => check()), { message: NONE });
    await flow.shows('server', 'connected');
    peer.push('InputContact(121,true)');
    await flow.shows('doors', 'active (1)');
    peer.push('InputContact(121,false)');
    await flow.shows('doors', 'unknown contacts');
    writeFileSync(inventoryFile, csv(...SITE, 'contact,121,East', 'contact,122,West'));
    await becomes(() => [flow.status('doors').fill, problemsIn(flow)], ['green', []]);
    assert.deepEqual([flow.errors('doors').length, flow.warnings('doors')], [1, []]);
  });

  for (const [settings, warnings, rows = SITE] of [
    [{ contacts: '21-24' }, [lacking('contacts', '23, 24')]],
    [{ contacts: 'Front, 121' }, [lacking('contacts', '121')]],
    [{ cameras: '999', monitors: '1, 9' }, [lacking('cameras', '999'), lacking('monitors', '9')]],
    [{ contacts: '*', outputContacts: '70' }, []],
    [{ contacts: '121' }, [], ['camera,5,Gate']],
  ])
    it(`works, with ${warnings.length} warnings: ${JSON.stringify(settings)}`, async () => {
      const flow = await startFlow([simulated({ inventoryFile: inventory(...rows) }), LIST, doors(settings)]);
      assert.deepEqual(await saidWhenReady(flow), warnings);
    });

  it("does not take the simulator's few names for an inventory", async () => {
    const flow = await startFlow([simulated(), LIST, doors({ contacts: '10-12', cameras: '40' })]);
    assert.deepEqual(await saidWhenReady(flow), []);
  });

  it('does not take the numbers that a gateway has heard for an inventory', async () => {
    const { gateway, server } = await gatewayWith('camera,5,Gate');
    gateway.site.inventory.noteHeard('contact', 3);
    const flow = await startFlow([server(), LIST, doors({ contacts: '121-122' })]);
    assert.deepEqual(await saidWhenReady(flow), []);
    assert.equal(siteOf(flow).inventory.listing.contacts.length, 1);
  });

  it('follows what a gateway lists', async () => {
    const { gateway, server } = await gatewayWith(...SITE);
    const flow = await startFlow([server(), LIST, doors({ contacts: '121-122' })]);
    await becomes(() => problemsIn(flow), [`Doors: ${NONE}`]);
    writeFileSync(gateway.site.settings.inventoryFile, csv('contact,121,East', 'contact,122,West'));
    gateway.site.files.refresh();
    await becomes(async () => {
      await siteOf(flow).deviceLoader.refresh();
      return [flow.status('doors').fill, problemsIn(flow)];
    }, ['green', []]);
  });

  it('names a wrong setting by its label in the list of problems', async () => {
    const flow = await startFlow([simulated(), LIST, doors({ contacts: '21.22' })]);
    await until(() => /Contacts, Entry 1: expected a global number/.test(problemsIn(flow)));
  });
});

describe('a camera number in a row of the inventory', () => {
  const warningsOf = (flow) => flow.warnings('server').map((text) => text.replace(/^.*site\.csv: /, ''));

  it('is warned of on deploy and when the file changes, if the cameras are listed without it', async () => {
    const inventoryFile = inventory('camera,5,Gate', 'contact,1,Door,"5, 999"', 'monitor,2,Desk,7', 'preset,3,Ramp,8');
    const flow = await startFlow([simulated({ inventoryFile }), doors()]);
    const first = lacking('cameras', '999 (contact 1), 7 (monitor 2), 8 (preset 3)');
    await becomes(() => warningsOf(flow), [first]);
    writeFileSync(inventoryFile, csv('camera,6,Yard', 'contact,1,Door,5'));
    await becomes(() => warningsOf(flow), [first, lacking('cameras', '5 (contact 1)')]);
  });

  it('is not warned of where no camera is listed', async () => {
    const flow = await startFlow([simulated({ inventoryFile: inventory('contact,1,Door,999') }), doors()]);
    await flow.shows('doors', 'idle');
    assert.deepEqual(warningsOf(flow), []);
  });

  it('may be one that the gateway lists', async () => {
    const { server } = await gatewayWith('camera,6,Yard');
    const inventoryFile = inventory('camera,5,Gate', 'contact,1,Door,6', 'contact,2,Hatch,999');
    const flow = await startFlow([server({ inventoryFile }), doors()]);
    await becomes(() => warningsOf(flow), [lacking('cameras', '999 (contact 2)')]);
  });
});
