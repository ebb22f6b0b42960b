const assert = require('node:assert/strict');
const { setImmediate: nextTurn } = require('node:timers/promises');
const fc = require('fast-check');
const { GeviError } = require('#src/common/errors');
const { BaseLink } = require('#src/links/base-link');
const { PairLink } = require('#src/links/pair/pair-link');
const { REASONS } = require('#src/links/texts');
const { fakeClock } = require('../support/lifecycle');
const { custom } = require('../support/links');

/** A link that has one command under way at a time, and answers only when it is told to. */
class SteppedLink extends BaseLink {
  queue = [];
  refuses = false;

  constructor(address, carriedOut) {
    super();
    Object.assign(this, { address, carriedOut });
  }

  open = () => this.setState('connected');
  recall = () => this.#fail(this.queue.splice(0), 'LINK_DOWN');
  deliver = (delivery) => this.queue.push(delivery);
  toggleRefusal = () => (this.refuses = !this.refuses);

  async close() {
    this.setState('closed');
    this.recall();
  }

  answer() {
    const delivery = this.isReady && this.queue.shift();
    if (!delivery) return;
    if (this.refuses) return this.#fail([delivery], 'REFUSED');
    this.carriedOut.push(delivery.command.args[0]);
    delivery.succeed({ confirmed: true });
  }

  /** The command under way is carried out, and its answer is lost. */
  drop() {
    const lost = this.isReady ? this.queue.splice(0, 1) : [];
    if (!this.refuses) this.carriedOut.push(...lost.map(({ command }) => command.args[0]));
    this.#fail(lost, 'LINK_LOST');
    this.setState('disconnected', REASONS.down());
  }

  #fail(deliveries, code) {
    for (const delivery of deliveries) delivery.fail(new GeviError(code, REASONS.down()));
  }
}

const step = fc.oneof(
  { weight: 3, arbitrary: fc.constant(['send']) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('wait'), fc.constantFrom(10, 1500)) },
  { weight: 4, arbitrary: fc.tuple(fc.constant('answer'), fc.constantFrom('primary', 'standby')) },
  {
    weight: 4,
    arbitrary: fc.tuple(
      fc.constantFrom('drop', 'open', 'open', 'toggleRefusal'),
      fc.constantFrom('primary', 'standby'),
    ),
  },
);

describe('a pair, in any sequence of failures', () => {
  it('carries commands out in order and at most once, and gives each its true outcome', async () => {
    const clock = fakeClock();
    const run = async (steps) => {
      const [carriedOut, outcomes] = [[], []];
      const members = { primary: new SteppedLink('a', carriedOut), standby: new SteppedLink('b', carriedOut) };
      const link = new PairLink(members, { sendTo: 'active', failbackAfter: 1, replyDeadline: 2000 });
      link.open();
      for (const [what, detail] of steps) {
        if (what === 'send') {
          const number = outcomes.push('open') - 1;
          link.send(custom(number)).then(
            () => (outcomes[number] = 'done'),
            ({ code }) => (outcomes[number] = code),
          );
        } else if (what === 'wait') clock.tick(detail);
        else members[detail][what]();
        await nextTurn();
        assert.equal(link.state === 'connected', members.primary.isReady || members.standby.isReady);
      }
      await link.close();
      await nextTurn();
      assert.deepEqual(
        carriedOut,
        [...new Set(carriedOut)].sort((a, b) => a - b),
      );
      for (const [number, outcome] of outcomes.entries()) {
        assert.notEqual(outcome, 'open');
        if (outcome !== 'LINK_LOST') assert.equal(carriedOut.includes(number), outcome === 'done');
      }
      assert.equal(clock.countTimers(), 0);
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 80, size: 'max' }), run));
  });
});
