const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Catalog, parseAction } = require('../..');
const { ActionIndex } = require('#src/actions/action-index');

const newIndex = () => new ActionIndex('gevisoft', Catalog.builtIn);

function matches(text, action, ...filters) {
  const index = newIndex();
  index.add({ action, filters: filters.map(([param, op, value]) => ({ param, op, value })) }, 'it');
  return index.match(parseAction(text)).length === 1;
}

describe('ActionIndex', () => {
  const cases = [
    [true, 'PanLeft(1,2)', ''],
    [true, 'PanLeft(1,2)', ' tiltup , PANLEFT,'],
    [true, 'PanLeft(1,2)', 'Pan*, *Left, PanLeft'],
    [true, 'PanLeft(1,2)', 'P*L*t'],
    [false, 'PanLeft(1,2)', 'Pan'],
    [false, 'Pan()', 'Pan*an'],
    [true, 'CrossSwitch(7,2,0)', '', ['videoinput', 'eq', '7'], ['arg2', 'eq', 2]],
    [true, 'CrossSwitch(7,2,0)', '', ['IDVideoInput', 'eq', 7]],
    [false, 'CrossSwitch(7,2,0)', '', ['VideoInput', 'eq', 7], ['VideoOutput', 'eq', 3]],
    [false, 'CrossSwitch(1,12,0)', '', ['VideoInput', 'eq', 11], ['VideoOutput', 'eq', 2]],
    [true, 'InputContact(1,1)', '', ['State', 'eq', 'true']],
    [true, 'Odd(Gate: 3)', '', ['GATE', 'eq', 3], ['arg1', 'neq', 4]],
    [false, 'Odd(Gate: 3)', '', ['Door', 'neq', 4]],
    [false, 'Odd()', '', ['constructor', 'neq', 4]],
    [false, 'CustomAction(1,"007")', '', ['String', 'eq', 7]],
    [true, 'Odd(0x1F, True, 0042)', '', ['arg1', 'eq', '0x1F'], ['arg2', 'eq', 'True'], ['arg3', 'in', '0042']],
    [false, 'Odd("7")', '', ['arg1', 'eq', '007']],
    [true, 'Odd(4)', '', ['arg1', 'in', '1, 4,9']],
    [true, 'Odd("a,b")', '', ['arg1', 'in', ['a,b']]],
    [false, 'Odd(14)', '', ['arg1', 'in', '1,4']],
    [true, 'Odd(10)', '', ['arg1', 'between', [10, 20]]],
    [true, 'Odd(20)', '', ['arg1', 'between', '10-20']],
    [true, 'Odd(-3)', '', ['arg1', 'between', '-5..-1']],
    [false, 'Odd(100)', '', ['arg1', 'between', '10, 20']],
    [false, 'Odd("")', '', ['arg1', 'between', '0, 20']],
    [false, 'Odd(9007199254740995)', '', ['arg1', 'between', '9007199254740993, 9007199254740994']],
    [true, 'Odd("north gate")', '', ['arg1', 'contains', 'gate']],
    [false, 'Odd("north gate")', '', ['arg1', 'contains', '.*']],
  ];
  for (const [expected, text, ...selector] of cases) {
    it(`${expected ? 'matches' : 'passes over'} ${text} for ${JSON.stringify(selector)}`, () => {
      assert.equal(matches(text, ...selector), expected);
    });
  }

  it('refuses a selector that cannot be meant', () => {
    assert.throws(() => matches('A()', 'A', ['x', 'between', '5']), /two numbers/);
    assert.throws(() => matches('A()', 'CrossSwitch(1,2)'), /no action name/);
    assert.throws(() => matches('A()', ','), /no action name/);
  });

  it('reads as many parameters for 640 listeners as for one', () => {
    const readsFor = (count) => {
      const index = newIndex();
      for (let camera = 1; camera <= count; camera++) {
        const filters = Object.entries({ SwitchMode: 0, VideoInput: camera }).map(([param, value]) => ({
          param,
          op: 'eq',
          value,
        }));
        index.add({ action: 'CrossSwitch', filters }, camera);
      }
      let reads = 0;
      const params = new Proxy(parseAction('CrossSwitch(1,2,0)').params, {
        get: (target, key) => (reads++, target[key]),
      });
      assert.deepEqual(index.match({ name: 'CrossSwitch', params }), [1]);
      return reads;
    };
    assert.equal(readsFor(640), readsFor(1));
  });

  it('finds what a plain scan finds, in order, as items come and go', () => {
    const small = fc.integer({ min: 0, max: 2 });
    const filter = fc.record({
      param: fc.constantFrom('arg1', 'arg2', 'arg3'),
      op: fc.constantFrom('eq', 'neq'),
      value: small,
    });
    const selector = fc.record({
      action: fc.constantFrom('A', 'B', '*'),
      filters: fc.array(filter, { maxLength: 3 }),
      stays: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(selector, { maxLength: 30 }), small, small, (selectors, arg1, arg2) => {
        const index = newIndex();
        const action = { name: 'A', params: { arg1, arg2 } };
        const passes = ({ param, op, value }) =>
          param in action.params && (action.params[param] === value) === (op === 'eq');
        const scanned = selectors.filter((item) => item.action !== 'B' && item.filters.every(passes));
        const removers = selectors.map((item) => index.add(item, item));
        assert.deepEqual(index.match(action), scanned);
        selectors.forEach(({ stays }, at) => stays || removers[at]());
        assert.deepEqual(
          index.match(action),
          scanned.filter(({ stays }) => stays),
        );
      }),
    );
  });
});
