// The commands for many mappings, from the bytes that they read to the bytes that they write.
const { Catalog, decodeSet, editSet, encodeSet } = require('..');
const { SetupHistory } = require('#host/history/history');
const { planBulkEdit } = require('#src/mappings/bulk-plan');
const { mappingReport } = require('#src/mappings/report/report');
const { carryOut, exportTo, flowsOf, pan, siteWith } = require('../test/support/mapping-flows');
const { Histories, Sidebar } = require('../test/support/history');
const { rule } = require('../test/support/set-bytes');
const { applySheet, sheetOf } = require('../test/support/sheets');
const { inTurns, report, times } = require('./report');

const MAPPINGS = 5000;

const site = (length) =>
  siteWith(...Array.from({ length }, (_, at) => rule(at + 1, at + 1, [pan(1, at + 1), pan(2, 999_999)])));

function jobsAt(count) {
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

/** A history whose mappings are all on the canvas. Each measure gives its ms. */
async function historyOf(histories, count, revisions) {
  const sidebar = new Sidebar(histories, `${count} in ${revisions}`);
  await sidebar.upload(site(count));
  const store = new SetupHistory(histories.RED, sidebar.server);
  let line = store.line();
  for (let number = 2; number <= revisions; number++) {
    const { setup } = editSet(line.newest.setup, {
      op: 'set',
      path: `MappingRules/${number}/@`,
      value: `revision ${number}`,
    });
    line = await store.append(line, [
      { ...line.newest, setup, bytes: encodeSet(setup), tool: 'write', name: 'site.set' },
    ]);
  }
  await sidebar.import();
  let [edits, previewed] = [0];
  const change = () => ({ tool: 'export', flows: sidebar.flows });
  const timed = (work) => async () => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
  return {
    list: timed(() => Promise.all([sidebar.ask('state'), sidebar.ask('view')])),
    preview: timed(async () => {
      sidebar.flows.find(({ type }) => type === 'group').name = `edit ${++edits}`;
      previewed = await sidebar.preview(change());
      if (previewed.review.counts.changed !== 1) throw new Error('The edit was not seen.');
    }),
    export: timed(async () => {
      const { patch } = await sidebar.ask('commit', {
        change: change(),
        basedOn: previewed.basedOn,
        hash: previewed.hash,
      });
      sidebar.apply(patch);
    }),
  };
}

async function history() {
  const histories = new Histories();
  try {
    const rigs = [];
    for (const [count, revisions] of [
      [MAPPINGS / 10, 200],
      [MAPPINGS, 200],
      [MAPPINGS, 1],
    ])
      rigs.push(await historyOf(histories, count, revisions));
    const results = await inTurns(rigs.flatMap(Object.values), 5);
    Object.keys(rigs[0]).forEach((name, at) => {
      const [small, long, short] = [0, 3, 6].map((start) => results[start + at]);
      const against = (other) => `${long.toFixed(0)} ms against ${other.toFixed(0)} ms`;
      report(`history, 5,000 mappings against 500: ${name}`, long / small, { atMost: 15, goal: 10 }, against(small));
      report(
        `history, 200 revisions against a few: ${name}`,
        long / short,
        { atMost: 1.25, goal: 1.05 },
        against(short),
      );
    });
  } finally {
    histories.remove();
  }
}

module.exports = { mappings, history };
