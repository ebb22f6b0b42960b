// The commands for many mappings, from the bytes that they read to the bytes that they write.
const { Catalog, decodeSet } = require('..');
const { planBulkEdit } = require('#src/mappings/bulk-plan');
const { mappingReport } = require('#src/mappings/report/report');
const { carryOut, exportTo, flowsOf, pan, siteWith } = require('../test/support/mapping-flows');
const { rule } = require('../test/support/set-bytes');
const { applySheet, sheetOf } = require('../test/support/sheets');
const { report, times } = require('./report');

const MAPPINGS = 5000;

function jobsAt(count) {
  const site = (length) =>
    siteWith(...Array.from({ length }, (_, at) => rule(at + 1, at + 1, [pan(1, at + 1), pan(2, 999_999)])));
  const [bytes, model] = [site(count), site(1)];
  const retarget = { op: 'retarget', from: 'core', to: 'off' };
  const expect = (kind, { review }) => {
    if (review.counts[kind] < count - 1) throw new Error(`Too few were ${kind}: ${JSON.stringify(review.counts)}`);
  };
  const bulk = (base, edit) => carryOut(base, (root, catalog) => planBulkEdit(edit, root, catalog));
  const editedCsv = String(sheetOf(bytes)).replaceAll('Camera: 999999', 'Camera: 888888');
  const xlsx = sheetOf(bytes, 'xlsx');
  const flows = JSON.parse(JSON.stringify(flowsOf(bytes)).replaceAll('"999999"', '"888888"'));
  return {
    'to-sheet, CSV': () => sheetOf(bytes),
    'to-sheet, xlsx': () => sheetOf(bytes, 'xlsx'),
    'from-sheet, CSV': () => expect('changed', applySheet(bytes, editedCsv)),
    'from-sheet, xlsx': () => expect('unchanged', applySheet(bytes, xlsx, { prune: true })),
    clone: () => expect('added', bulk(model, { op: 'clone', id: 1, from: 1, to: `2-${count}` })),
    retarget: () => expect('changed', bulk(bytes, retarget)),
    report: () => mappingReport(decodeSet(bytes).root, { title: 'site.set', catalog: Catalog.builtIn }),
    'from-flows': () => expect('changed', exportTo(bytes, flows)),
  };
}

function mappings() {
  const [small, large] = [jobsAt(MAPPINGS / 10), jobsAt(MAPPINGS)];
  for (const name of Object.keys(small)) {
    const tenSmall = () => {
      for (let run = 0; run < 10; run++) small[name]();
    };
    const [ten, one] = times([tenSmall, large[name]], 8);
    const detail = `${one.toFixed(0)} ms against ${(ten / 10).toFixed(0)} ms`;
    report(`5,000 mappings against 500: ${name}`, (10 * one) / ten, { atMost: 15, goal: 10 }, detail);
  }
}

module.exports = { mappings };
