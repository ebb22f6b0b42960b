const assert = require('node:assert/strict');
const { guardState } = require('#editor/api/guard');
const { worded } = require('#src/common/messages');
const { JOURNAL_TEXTS } = require('#src/control/journal/texts');
const { fakeSite } = require('../support/fake-site');

describe("the sidebar's journal", () => {
  it('says that it cannot be written, without naming a folder', () => {
    const journal = { isOn: true, recent: () => [], problem: JOURNAL_TEXTS.losing({ path: '/data/private' }) };
    const { problem } = worded(guardState({ control: fakeSite().control, journal }).journal);
    assert.equal(problem, "The journal cannot be written. Node-RED's log says why.");
  });
});
