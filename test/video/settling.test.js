const assert = require('node:assert/strict');
const { whenSettled } = require('#src/video/settling');
const { fakeSite } = require('../support/fake-site');
const { fakeClock } = require('../support/lifecycle');

/** Turns camera 5 at those ms from an alarm's start, and asks a minute later for that start. */
async function settledAfter(turns, preset) {
  const clock = fakeClock();
  const { site, control } = fakeSite();
  const instant = clock.now + 10_000;
  for (const [ms, to] of turns) {
    await clock.tickAsync(instant + ms - clock.now);
    await control.ptz.steer(5, { command: 'goto_preset', preset: to }, {}, {});
  }
  await clock.tickAsync(60_000);
  const wanted = { camera: 5, instant, settleMs: 2000, preset };
  const settled = await whenSettled(site.moves, wanted, new AbortController().signal);
  clock.restore();
  return settled && [settled.at - instant, ...(settled.warning ? ['warning'] : [])];
}

describe("the moment of an alarm's picture", () => {
  for (const [what, turns, preset, expected] of [
    ['stays for a camera that stood still', [[-5000, 1]], undefined, undefined],
    ["is the settle time after the alarm's preset", [[0, 1]], 1, [2000]],
    ['is so after a restart too, when the turn is forgotten', [], 1, [2000]],
    ['waits for a preset among the start actions', [[100, 3]], undefined, [2100]],
    ['waits for a preset that went out late', [[1500, 1]], 1, [3500]],
    [
      'has a warning if the next door has taken the dome',
      [
        [0, 1],
        [1000, 2],
      ],
      1,
      [2000, 'warning'],
    ],
    ['has a warning if the dome stayed with another alarm', [[-5000, 2]], 1, [2000, 'warning']],
  ])
    it(what, async () => assert.deepEqual(await settledAfter(turns, preset), expected));
});
