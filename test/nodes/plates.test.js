const assert = require('node:assert/strict');
const { rmSync, writeFileSync } = require('node:fs');
const { gevi } = require('../support/flows');
const { tempFile } = require('../support/lifecycle');
const { startWired } = require('../support/wired');

const seen = (plate) => `NPRRecognition(Channel: 5, PlateNo: "${plate}")`;

describe('gevi-event with plates', () => {
  it('marks each plate, or passes only those that are listed', async () => {
    const { flow, peer } = await startWired(
      [
        gevi('event', 'a', { plates: ['B-XY 123'] }, 'marked'),
        gevi('event', 'b', { plates: 'b xy*', platesOnly: true }, 'only'),
      ],
      { product: 'gcore' },
    );
    peer.push(seen('M-AB 9'), 'GTectVMDAlarm(Channel: 5)', seen('BXY123'));
    assert.deepEqual(
      (await flow.received('marked', 3)).map(({ payload }) => payload.data.watchlistMatch),
      [false, undefined, true],
    );
    assert.deepEqual(
      (await flow.received('only')).map(({ payload }) => payload.data.PlateNo),
      ['BXY123'],
    );
  });

  it('follows its file, and matches nothing of it while it cannot be read', async () => {
    const platesFile = tempFile('plates.csv', 'plate\nB-A 1');
    const { flow, peer } = await startWired([gevi('event', 'e', { platesFile }, 'out')], { product: 'gcore' });
    const matches = async (...plates) => {
      flow.out.out.length = 0;
      peer.push(...plates.map(seen));
      return (await flow.received('out', plates.length)).map(({ payload }) => payload.data.watchlistMatch);
    };
    assert.deepEqual(await matches('BA1', 'BA2'), [true, false]);
    rmSync(platesFile);
    await flow.shows('e', 'no plates file');
    assert.deepEqual(await matches('BA1'), [null]);
    writeFileSync(platesFile, 'plate\nB-A 2');
    await flow.shows('e', 'connected');
    assert.deepEqual(await matches('BA1', 'BA2'), [false, true]);
  });

  it('does not hold off a car whose permit has changed since its last reading', async () => {
    const platesFile = tempFile('plates.csv', 'plate;until\nB-A 1;soon');
    const { flow, peer } = await startWired([gevi('event', 'e', { platesFile, holdOff: 600 }, 'out')], {
      product: 'gcore',
    });
    await flow.shows('e', 'unclear permits');
    peer.push(seen('BA1'));
    await flow.received('out');
    writeFileSync(platesFile, 'plate\nB-A 1');
    await flow.shows('e', 'connected');
    peer.push(...['BA1', 'BA1', 'BA2'].map(seen));
    await flow.received('out', 2);
    assert.deepEqual(flow.out.out[1].payload.data, { Channel: 5, PlateNo: 'BA1', watchlistMatch: true });
    assert.equal((await flow.received('out', 3))[2].payload.data.PlateNo, 'BA2');
  });

  it('passes a permit only on its days, and shows a date that it cannot read until that is corrected', async () => {
    const list = (date) =>
      `plate,EffectiveDate,ExpiryDate\nB-A 1,,2001-01-01\nB-A 2,2999-01-01,\nB-A 3,,${date}\nB-A 4,2001-01-01,2999-01-01`;
    const platesFile = tempFile('plates.csv', list('01/02/2999'));
    const { flow, peer } = await startWired(
      [gevi('event', 'e', { platesFile }, 'out'), gevi('event', 'b', { platesFile, platesOnly: true }, 'barrier')],
      { product: 'gcore' },
    );
    await flow.shows('e', 'unclear permits');
    peer.push(...['BA1', 'BA2', 'BA3', 'BA4'].map(seen));
    assert.deepEqual(
      (await flow.received('out', 4)).map(({ payload: { data } }) => [data.watchlistMatch, data.permit]),
      [
        [false, 'expired'],
        [false, 'not-yet-valid'],
        [null, 'unclear'],
        [true, undefined],
      ],
    );
    assert.deepEqual(
      (await flow.received('barrier')).map(({ payload }) => payload.data.PlateNo),
      ['BA4'],
    );
    writeFileSync(platesFile, list('01.02.2999'));
    await flow.shows('e', 'connected');
    peer.push(seen('BA3'));
    assert.equal((await flow.received('out', 5))[4].payload.data.watchlistMatch, true);
  });
});
