const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Queue } = require('#src/common/collections');

describe('the queue', () => {
  it('behaves like an array, whatever is pushed, taken and removed', () => {
    const steps = fc.array(fc.tuple(fc.constantFrom('push', 'push', 'take', 'remove'), fc.nat(8)), { maxLength: 60 });
    fc.assert(
      fc.property(steps, (all) => {
        const [queue, model] = [new Queue(), []];
        for (const [step, item] of all) {
          const at = model.indexOf(item);
          if (step === 'take') assert.equal(queue.take(), model.shift());
          else if (step === 'remove') assert.equal(queue.remove(item), at >= 0 && model.splice(at, 1).length > 0);
          else for (const list of [queue, model]) list.push(item);
          const isEven = (each) => each % 2 === 0;
          assert.deepEqual(
            [queue.size, queue.first, queue.find(isEven, 3)],
            [model.length, model[0], model.slice(0, 3).find(isEven)],
          );
        }
      }),
    );
  });
});
