const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Seating } = require('#src/control/alarms/seating');

describe('a pool of monitors', () => {
  it('always shows the highest and newest, and moves none that stays shown', () => {
    const monitors = [1, 2, 3];
    const step = fc.record({ door: fc.nat(8), rank: fc.option(fc.nat(3), { freq: 3 }) });
    fc.assert(
      fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
        const [seating, running] = [new Seating(), new Map()];
        const wall = () => monitors.map((monitor) => seating.claimsOn(monitor).at(-1)?.camera);
        steps.forEach(({ door, rank }, order) => {
          const before = wall();
          running.delete(door);
          if (rank !== null) running.set(door, rank * 1000 + order);
          const pool = { monitors, cameras: [door] };
          seating.claim(`door ${door}`, rank === null ? undefined : { rank, order, pool, cameraByMonitor: new Map() });
          const best = [...running]
            .sort((a, b) => b[1] - a[1])
            .slice(0, 3)
            .map(([each]) => each);
          assert.deepEqual(
            wall()
              .filter((each) => each !== undefined)
              .sort(),
            best.sort(),
          );
          before.forEach((shown, at) => best.includes(shown) && assert.equal(wall()[at], shown));
        });
      }),
    );
  });
});
