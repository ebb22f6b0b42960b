const assert = require('node:assert/strict');
const { describeInBrowser } = require('../../support/browser');
const { gevi, onTab, serverAt } = require('../../support/flows');
const { becomes, tempFile } = require('../../support/lifecycle');
const { answers, startPeer } = require('../../support/peer');
const { sharedEditor } = require('../../support/shared-editor');
const { instancesOf } = require('../../support/subflows');

const MARKUP = '<img src=x onerror=window.wasHtml=true>';

async function open(doors) {
  const peer = await startPeer({ answer: answers.acceptAndPush });
  const inventoryFile = tempFile('site.csv', 'type,number,name\ncontact,3,Side door');
  const editor = await sharedEditor({
    flows: onTab(
      serverAt(peer, { inventoryFile }),
      gevi('area', 'area', { area: 'Hall', entryDelay: 3600, keySwitch: 50 }),
      gevi('alarm', 'doors', { name: 'Doors', contacts: '3-4', instruction: MARKUP, ...doors }),
    ),
  });
  const { page } = editor;
  await editor.sidebar();
  await page.locator('.gevi-link :is(.gevi-connected, .gevi-unproven)').waitFor();
  const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const press = (label) => page.getByLabel(label, { exact: true }).press('Enter');
  const answer = async (fields) => {
    for (const [label, text] of Object.entries(fields)) await page.getByRole('dialog').getByLabel(label).fill(text);
    await page.keyboard.press('Enter');
  };
  return { ...editor, peer, shows, press, answer };
}

describeInBrowser("the sidebar's areas, bypasses and journal", () => {
  it('count an entry delay down, disarm with a reason and arm, by keyboard', async () => {
    const { peer, shows, press, answer, errors } = await open({ area: 'hall' });
    await shows('.gevi-area.gevi-armed', 'Hall armed');
    peer.push('InputContact(3,true)', 'InputContact(3,false)');
    await shows('.gevi-area', /Hall entry delay, 3\d\d\d s/);
    await press('Disarm: Hall');
    await answer({ Reason: 'Cleaning' });
    await shows('.gevi-area', /Hall disarmed.*admin · Cleaning/);
    await shows('.gevi-journal-line', /Hall.*Cleaning/);
    await press('Arm: Hall');
    await shows('.gevi-area', 'Hall armed');
    assert.deepEqual(errors, []);
  });

  it('show no green for an area that guards nothing or has no area node, and the area on a tile', async () => {
    const { page, peer, shows } = await open({ area: 'Yard' });
    await shows('.gevi-area', /Hall armed.*guards nothing/);
    await shows('.gevi-area', /Yard armed.*No area node/);
    assert.equal(await page.locator('.gevi-area.gevi-armed').count(), 0);
    peer.push('InputContact(3,true)');
    await shows('.gevi-tile', 'Side doorDoors · Yard');
  });

  it('warn of an alarm node that cannot work, and of a port that has not answered', async () => {
    const peer = await startPeer({ answer: () => '' });
    const flows = onTab(
      serverAt(peer),
      gevi('alarm', 'dead', { name: 'Doors', contacts: '${NO_DOORS}' }),
      gevi('alarm', 'slip', { name: 'Gates', contacts: '21.22' }),
      gevi('alarm', 'unnamed', { contacts: '3' }),
      gevi('alarm', 'bare', { startOn: 'Fire()' }),
    );
    const { page, sidebar } = await sharedEditor({ flows });
    await sidebar();
    await page.locator('.gevi-node-problems', { hasText: /Doors.*NO_DOORS/ }).waitFor();
    await page.locator('.gevi-node-problems', { hasText: /Gates.*Contacts, Entry 1: expected/ }).waitFor();
    await page.locator('.gevi-link .gevi-unproven').waitFor();
    peer.push('InputContact(3,true)');
    await page.locator('.gevi-link .gevi-connected').waitFor();
    assert.doesNotMatch(await page.locator('.gevi-tile.gevi-alarm').textContent(), /unnamed/);
    peer.push('Fire()');
    await page.getByLabel('Stop: Unnamed alarm').waitFor();
  });

  it('name the instance of a subflow: in a problem, among what can be bypassed, and on a tile', async () => {
    const peer = await startPeer({ answer: answers.acceptAndPush });
    const doors = (value) => [{ name: 'DOORS', type: 'str', value }];
    const instances = instancesOf(gevi('alarm', 'doors', { name: 'Doors', contacts: '${DOORS}' }), doors(''), [
      { id: 'a', name: 'North', env: doors('3') },
      { id: 'b', name: 'South' },
    ]);
    const { page, sidebar } = await sharedEditor({ flows: [...onTab(serverAt(peer)), ...instances] });
    await sidebar();
    await page.locator('.gevi-node-problems', { hasText: /South\/Doors: .*DOORS is empty/ }).waitFor();
    await page.locator('.gevi-link :is(.gevi-connected, .gevi-unproven)').waitFor();
    peer.push('InputContact(3,true)');
    await page.locator('.gevi-tile.gevi-alarm', { hasText: 'Contact 3North/Doors' }).waitFor();
    await page.getByRole('button', { name: 'Bypass…' }).press('Enter');
    assert.deepEqual(await page.locator('.gevi-modal option').allTextContents(), ['North/Doors', 'South/Doors']);
    await page.keyboard.press('Escape');
  });

  it('refuse a click that comes late', async () => {
    const { page, shows, press, answer } = await open({ area: 'Hall' });
    await page.route(
      '**/area',
      (route) => {
        const order = route.request().postDataJSON();
        return route.continue({ postData: { ...order, expires: order.expires - 60_000 } });
      },
      { times: 1 },
    );
    await press('Disarm: Hall');
    await answer({ Reason: 'Cleaning' });
    await shows('.gevi-modal [role=alert]', 'too late');
    await page.keyboard.press('Escape');
    await shows('.gevi-area', 'Hall armed');
  });

  it('show the instruction as text, and acknowledge with a reason only the alarm that was seen', async () => {
    const { page, peer, shows, press, answer } = await open({ area: 'Hal' });
    await shows('.gevi-area', 'No area node defines it');
    peer.push('InputContact(3,true)');
    await shows('.gevi-tile', `Side doorDoors · Hal${MARKUP}`);
    await press('Acknowledge with a reason: Side door');
    peer.push('InputContact(3,false)');
    await page.locator('.gevi-tile.gevi-alarm').waitFor({ state: 'detached' });
    peer.push('InputContact(3,true)');
    await shows('.gevi-tile.gevi-active', 'Side door');
    await answer({ Reason: 'Wind' });
    await shows('.gevi-modal [role=alert]', 'has ended and started again');
    await page.keyboard.press('Escape');
    await press('Acknowledge with a reason: Side door');
    await answer({ Reason: `Post ${MARKUP}` });
    await shows('.gevi-tile.gevi-acknowledged', 'Post <img');
    await shows('.gevi-journal-line', 'Post <img');
    assert.equal(await page.evaluate(() => window.wasHtml), undefined);
  });

  it('show that a latched alarm was triggered again, and refuse what was begun before a change', async () => {
    const { page, peer, shows, press, answer } = await open({ area: 'Hal', latch: true });
    peer.push('InputContact(3,true)', 'InputContact(3,false)');
    await press('Acknowledge with a reason: Side door');
    peer.push('InputContact(3,true)');
    await shows('.gevi-tile', 'Triggered again: 1×');
    await answer({ Reason: 'Wind' });
    await shows('.gevi-modal [role=alert]', 'triggered again');
    await page.keyboard.press('Escape');
    await page.locator('.gevi-acknowledge').press('Enter');
    await shows('.gevi-tile.gevi-acknowledged', 'Side door');
    await press('Disarm: Hall');
    peer.push('InputContact(50,false)', 'InputContact(50,true)');
    await shows('.gevi-area', /Hall armed.*\d/);
    await answer({ Reason: 'Cleaning' });
    await shows('.gevi-modal [role=alert]', 'has changed meanwhile');
    await page.keyboard.press('Escape');
  });

  it('bypass a door by its name, show the end, and alarm when it is ended with the door open', async () => {
    const { page, peer, shows, press, answer } = await open({ latch: true });
    await page.getByRole('button', { name: 'Bypass…' }).press('Enter');
    await answer({ 'Door or key': 'Side door', Hours: 'long' });
    await shows('.gevi-modal [role=alert]', 'Enter the hours');
    await answer({ 'Door or key': 'Side dor', Hours: '0,5' });
    await shows('.gevi-modal [role=alert]', '"Side dor"');
    await answer({ 'Door or key': 'side door', Reason: 'Painters' });
    await shows('.gevi-bypass', /Side door bypassed until .*\d\d:\d\dDoors · admin · Painters/);
    peer.push('InputContact(3,true)');
    await press('End the bypass: Side door');
    await shows('.gevi-tile.gevi-active', 'Side door');
    await becomes(() => page.locator('.gevi-bypass').count(), 0);
    await press('Stop: Side door');
    await shows('.red-ui-notification', /acknowledge/);
    await shows('.gevi-tile.gevi-active', 'cause has ended');
  });
});

describeInBrowser("the alarm's dialog", () => {
  it('is short for a simple alarm, unfolds what is in use, and offers the areas of its server', async () => {
    const editor = await open({});
    const { page } = editor;
    const unfolded = () => page.locator('.gevi-form details[open] > summary').allTextContents();
    await editor.edit('doors');
    assert.deepEqual(await unfolded(), ['Instruction, sirens and escalation']);
    await page.fill('#node-input-instruction', '');
    await editor.save();
    await editor.edit('doors');
    assert.equal(await page.locator('.gevi-form .form-row:visible').count(), 6);
    await page.getByText('When it starts and ends').click();
    await editor.pick('#node-input-area', 'ha', 'Hall');
    await page.getByText('Instruction, sirens').click();
    await page.fill('#node-input-outputContacts', '5, 6');
    await page.selectOption('#node-input-outputsUntil', 'acknowledge');
    await editor.save();
    const { area, outputContacts, outputsUntil, wires } = (await editor.flows()).find(({ id }) => id === 'doors');
    assert.deepEqual([area, outputContacts, outputsUntil, wires.length], ['Hall', '5, 6', 'acknowledge', 1]);
  });
});
