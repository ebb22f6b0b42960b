const assert = require('node:assert/strict');
const { Catalog, decodeSet } = require('../..');
const { verbatim, worded } = require('#src/common/messages');
const { linesOf } = require('#src/mappings/change-sides');
const { Plan } = require('#src/mappings/plan');
const { reviewPlan } = require('#src/mappings/review');
const { changeTitle } = require('#src/mappings/review-text');
const { readEdits } = require('#src/setup/edits/schema');
const { carryOut, pan, siteWith } = require('../support/mapping-flows');
const { local, remote, rule } = require('../support/set-bytes');

function planOf(...edits) {
  const plan = new Plan();
  for (const edit of readEdits(edits)) plan.add(edit, verbatim('The edit'));
  return plan;
}

const review = (base, ...edits) => carryOut(base, () => planOf(...edits));
const update = (id, mapping) => ({ op: 'update-mapping', id, mapping });
const kept = (output) => ({ copyOf: { output } });
const switchTo = (VideoInput) => ({ name: 'CrossSwitch', params: { VideoInput, VideoOutput: 1, SwitchMode: 0 } });
const firing = (number, ...cameras) =>
  rule(
    number,
    number,
    cameras.map((camera, at) => local(at + 1, camera, 1)),
  );

describe('the review of a plan', () => {
  it('refuses a new loop between mappings that are each in another loop', () => {
    const base = siteWith(firing(1, 1, 2), firing(2, 2));
    const { problems, bytes } = review(base, update(2, { outputs: [kept(1), switchTo(1)] }));
    assert.deepEqual(problems, ['The edit: that would be an error in the file. A loop that never ends: 1 → 2 → 1.']);
    assert.deepEqual(bytes, base);
  });

  it('allows an edit of a loop that was there, also when its mappings are renumbered', () => {
    const base = siteWith(firing(1), firing(2, 3), firing(3, 2));
    const { problems, summary } = review(base, { op: 'delete-mapping', id: 1 }, update(3, { caption: 'renamed' }));
    assert.deepEqual([problems, summary], [[], ['removed mapping 1 "camera 1"', 'changed mapping 3 "renamed"']]);
  });

  it('allows an edit that ends one loop and so uncovers another', () => {
    const base = siteWith(firing(1, 2, 3), firing(2, 3), firing(3, 1));
    const { problems, summary } = review(base, update(1, { outputs: [kept(2)] }));
    assert.deepEqual([problems, summary], [[], ['changed mapping 1 "camera 1"']]);
  });

  it('lets an unreadable output move, but refuses a second one', () => {
    const base = siteWith(rule(1, 1, [remote(1, 'GCore', 9294, '@ (', 'core'), pan(2, 1)]));
    assert.deepEqual(review(base, update(1, { outputs: [kept(2), kept(1)] })).problems, []);
    assert.match(
      review(base, update(1, { outputs: [kept(1), kept(2), kept(1)] })).problems.join(),
      /Output 3 is unreadable/,
    );
  });

  it('warns of a mapping that comes to repeat another, even if it repeated a third before', () => {
    const base = siteWith(...[1, 1, 2, 2].map((camera, at) => rule(at + 1, camera, [pan(1, 5)])));
    assert.deepEqual(review(base, update(2, { caption: 'renamed' })).warnings, []);
    assert.match(review(base, update(2, { input: { params: { VideoInput: 2 } } })).warnings.join(), /is there 3 times/);
  });

  it('words its changes, summary and problems in German', () => {
    const base = decodeSet(siteWith(rule(1, 1, [pan(1, 1), pan(2, 2)]), firing(2)));
    const plan = planOf(
      update(1, { outputs: [kept(1), { ...kept(2), caption: 'Hof' }] }),
      update(2, { outputs: [switchTo(2)] }),
    );
    const { changes, problems } = reviewPlan(base, plan, Catalog.builtIn).review;
    const german = (data) => worded(data, { language: 'de' });
    const [{ before, after }] = german(changes);
    assert.deepEqual(linesOf(after, before), [
      { part: 'when', text: 'CrossSwitch(VideoInput: 1)', differs: false },
      { part: 'do', text: 'PanLeft(Comment: "", Camera: 1) an G-Core core', differs: false },
      { part: 'do', text: 'PanLeft(Comment: "", Camera: 2) an G-Core core, mit dem Namen "Hof"', differs: true },
    ]);
    assert.deepEqual(german([changeTitle(changes[0]), problems[0].text]), [
      'geändert: Mapping 1 "camera 1"',
      'The edit: Das wäre ein Fehler in der Datei. Eine Endlosschleife: 2 → 2.',
    ]);
  });
});
