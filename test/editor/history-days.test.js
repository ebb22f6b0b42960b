// Days of work on two servers by two editors, against a model that knows nothing of stamps or identities.
// The model tells mappings apart by their input's camera, which no step changes and no two share.
const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const fc = require('fast-check');
const { Catalog } = require('../..');
const { SetupHistory } = require('#host/history/history');
const { writeOwnSetup } = require('#host/history/own-setup');
const { readEdits } = require('#src/setup/edits/schema');
const { FileStore } = require('#src/stores/file-store');
const { Histories, Sidebar } = require('../support/history');
const { ofType, pan, siteWith, withNewIds } = require('../support/mapping-flows');
const { edited, mappingsOf, rule } = require('../support/set-bytes');

const SERVERS = ['north', 'south'];
const OWN_TAB = { id: 'own', type: 'tab', label: 'Mine' };

/** A mapping's content is its caption and the camera of its output. */
const contentOf = (caption, target) => `${caption}|${target}`;
const fileOf = (contents) =>
  siteWith(
    ...[...contents].map(([camera, content], at) => {
      const [caption, target] = content.split('|');
      return rule(at + 1, camera, [pan(1, target)], { caption });
    }),
  );
const contentsOf = (bytes) =>
  mappingsOf(bytes).map(({ caption, input, outputs }) => [
    input.params.VideoInput,
    contentOf(caption, outputs[0].params.Camera),
  ]);
const sorted = (entries) => [...entries].sort(([a], [b]) => a - b);
const put = (map, key, value) => (value === undefined ? map.delete(key) : map.set(key, value));
const cameraOfSide = ({ input }) => Number(/VideoInput: (\d+)/.exec(input)[1]);
const cameraOfConflict = ({ mine, theirs }) => cameraOfSide(mine ?? theirs);

function differences(before, after) {
  const kindOf = (camera) => (!before.has(camera) ? 'added' : after.has(camera) ? 'changed' : 'removed');
  const cameras = [...new Set([...before.keys(), ...after.keys()])];
  return sorted(
    cameras.flatMap((camera) => (before.get(camera) === after.get(camera) ? [] : [[camera, kindOf(camera)]])),
  );
}

/** What GeViSet would do to a file to give it these contents. */
function editsFor(bytes, contents) {
  const present = contentsOf(bytes);
  return differences(new Map(present), contents).map(([camera, kind]) => {
    const id = present.findIndex(([each]) => each === camera) + 1;
    if (kind === 'removed') return { op: 'delete-mapping', id };
    const [caption, target] = contents.get(camera).split('|');
    const outputs = [{ product: 'gcore', server: 'core', name: 'PanLeft', params: { Camera: Number(target) } }];
    const mapping = { caption, input: { name: 'CrossSwitch', params: { VideoInput: camera } }, outputs };
    return kind === 'added' ? { op: 'create-mapping', mapping } : { op: 'update-mapping', id, mapping };
  });
}

/** One editor's flows. `known` has, by server and camera, what the flows last knew of a mapping, and on which tab. */
class Canvas {
  flows = [structuredClone(OWN_TAB)];
  known = { north: new Map(), south: new Map() };

  copy() {
    return Object.assign(new Canvas(), structuredClone({ ...this }));
  }

  drawings(server) {
    const byId = new Map(this.flows.map((node) => [node.id, node]));
    return ofType(this.flows, 'gevi-action-in')
      .filter((input) => input.server === server)
      .map((input) => {
        const [group, output] = [byId.get(input.g), byId.get(input.wires[0][0])];
        const [named, row] = [group ?? input, output.params.find(({ name }) => name === 'Camera')];
        const nodes = [group ?? [], input, output].flat();
        return {
          camera: Number(input.filters[0].value),
          content: contentOf(named.name, row.value),
          input,
          output,
          named,
          row,
          nodes,
        };
      });
  }
}

class World {
  histories = new Histories();
  sites = Object.fromEntries(SERVERS.map((id) => [id, { moved: new Set(), ever: new Set() }]));
  editors = [new Canvas()];
  at = 0;
  server = SERVERS[0];
  number = 10;
  earlierTargets = new Map();
  counts;

  get canvas() {
    return this.editors[this.at];
  }

  get site() {
    return this.sites[this.server];
  }

  get other() {
    return SERVERS.find((server) => server !== this.server);
  }

  get known() {
    return this.canvas.known[this.server];
  }

  get sidebar() {
    return new Sidebar(this.histories, this.server, this.canvas.flows);
  }

  async start() {
    for (this.server of SERVERS) {
      this.site.file = this.site.onServer = new Map(
        [1, 2, 3, 4].map((camera) => [camera, contentOf('door'.repeat(camera), 1000 + camera)]),
      );
      await this.sidebar.upload(fileOf(this.site.file));
      await this.import();
    }
    this.deployed = this.canvas.copy();
    this.editors.push(this.canvas.copy());
  }

  fresh = () => ++this.number;
  freshName = () =>
    this.fresh()
      .toString()
      .replace(/\d/g, (digit) => 'abcdefghij'[digit]);
  among = (list, pick) => list[pick % list.length];
  drawing = (pick) =>
    this.among(
      this.canvas.drawings(this.server).filter(({ camera }) => !this.site.moved.has(camera)),
      pick,
    );

  /** How each mapping of the flows stands to the file. */
  standings() {
    const { file, ever, moved } = this.site;
    const drawn = new Map(this.canvas.drawings(this.server).map(({ camera, content }) => [camera, content]));
    return [...new Set([...drawn.keys(), ...this.known.keys()])].flatMap((camera) => {
      const [mine, was, theirs] = [drawn.get(camera), this.known.get(camera)?.content, file.get(camera)];
      if (moved.has(camera)) return [];
      const isUnsure = was === undefined && ever.has(camera);
      const standing =
        mine === theirs ? 'agreed' : isUnsure ? 'both' : mine === was ? 'theirs' : theirs === was ? 'mine' : 'both';
      return { camera, mine, standing };
    });
  }

  /** The flows now know each mapping that they show as the file has it. */
  learn() {
    for (const { camera, standing } of this.standings()) if (standing === 'agreed') this.known.delete(camera);
    for (const { camera, content, input } of this.canvas.drawings(this.server))
      if (this.site.file.get(camera) === content) this.known.set(camera, { content, tab: input.z });
  }

  /** Runs a tool that brings the flows up to date. It may change no edit but those in `settled`. */
  async patching(work, settled = () => false) {
    const [before, sidebar] = [this.canvas.copy(), this.sidebar];
    const edits = this.standings().filter((each) => ['mine', 'both'].includes(each.standing) && !settled(each));
    await work(sidebar);
    this.canvas.flows = sidebar.flows;
    this.undone = { at: this.at, before };
    const othersIn = (canvas) => canvas.drawings(this.other).map(({ nodes }) => nodes);
    assert.deepEqual(othersIn(this.canvas), othersIn(before), "Another server's nodes have changed");
    const drawings = this.canvas.drawings(this.server);
    assert.equal(new Set(drawings.map(({ camera }) => camera)).size, drawings.length, 'A mapping is drawn twice');
    const open = this.standings().filter(({ standing }) => standing !== 'agreed');
    const said = (list) =>
      sorted(list.filter(({ camera }) => !this.site.moved.has(camera)).map(({ camera, mine }) => [camera, mine]));

    assert.deepEqual(said(open), said(edits));
    for (const { camera, output } of drawings) if (this.site.moved.has(camera)) assert.notEqual(output.mirror, true);
    this.learn();
  }

  /** Commits a change, whose preview must be just the difference to `expected`. */
  async commit(sidebar, change, expected, file) {
    const { review } = await sidebar.commit(change, file);
    const previewed = review.changes.map(({ kind, before, after }) => [cameraOfSide(after ?? before), kind]);
    assert.deepEqual(sorted(previewed), differences(this.site.file, expected));
    for (const { after } of review.changes) {
      const content = after && contentOf(after.caption, /Camera: (\d+)/.exec(after.outputs[0].text)[1]);
      if (after) assert.equal(content, expected.get(cameraOfSide(after)));
    }
    this.site.file = expected;
    for (const camera of expected.keys()) this.site.ever.add(camera);
    this.counts.changes += previewed.length;
    return review;
  }

  /** The preview must name just these conflicts. */
  async choices(change, cameras, choice, file) {
    const { conflicts } = await this.sidebar.preview(change, file);
    assert.deepEqual(conflicts.map(cameraOfConflict).sort(), cameras.toSorted());
    this.counts.conflicts += conflicts.length;
    return Object.fromEntries(conflicts.map(({ identity }) => [identity, choice]));
  }

  async check() {
    for (const server of SERVERS) {
      const bytes = await new Sidebar(this.histories, server).file();
      assert.deepEqual(sorted(contentsOf(bytes)), sorted(this.sites[server].file));
    }
    const { file, onServer, moved } = this.site;
    const sent = new Set(
      this.canvas.drawings(this.server).flatMap(({ camera, output }) => (output.mirror ? [] : camera)),
    );
    const { twice, nowhere } = await this.sidebar.status();
    assert.deepEqual(
      [twice.length, nowhere.length],
      [
        [...sent].filter((camera) => onServer.has(camera)).length,
        [...new Set([...file.keys(), ...moved])].filter((camera) => !onServer.has(camera) && !sent.has(camera)).length,
      ],
    );
    this.counts.twice += twice.length;
    this.counts.nowhere += nowhere.length;
  }

  send(pick) {
    const drawing = this.drawing(pick);
    if (drawing) drawing.output.mirror = !drawing.output.mirror;
  }

  /** An imported node is switched to the other server. Both say so, and the other's tools leave all of ours alone. */
  async switch(pick) {
    const { input } = this.drawing(pick) ?? {};
    if (!input || input.mapping?.node !== input.id) return;
    const ours = this.canvas.drawings(this.server).flatMap(({ nodes }) => nodes.map(({ id }) => id));
    input.server = this.other;
    const theirs = new Sidebar(this.histories, this.other, this.canvas.flows);
    const [here, there] = [await this.sidebar.status(), await theirs.status()];
    const { patch } = await theirs.import();
    input.server = this.server;
    assert.equal(there.switched.length, 1);
    assert.ok(here.switched.length > 0 || here.unexported.length > 0);
    const touched = [patch, there.patch].flatMap(({ set, remove }) => [...set.map(({ id }) => id), ...remove]);
    assert.deepEqual(
      touched.filter((id) => ours.includes(id)),
      [],
    );
  }

  /** A move is taken back by a restore. The nodes send until the server has the mapping again. */
  async regret(pick, wasImported) {
    const { camera, content } = this.drawing(pick) ?? {};
    if (!camera || this.site.file.get(camera) !== content) return;
    const { mappings, revision } = await this.sidebar.ask('view');
    const { file } = this.site;
    await this.move(mappings.findIndex((mapping) => cameraOfSide(mapping) === camera));
    if (wasImported) await this.mark();
    await this.commit(this.sidebar, { tool: 'restore', revision }, file);
    const mirrors = async () => {
      const { sidebar } = this;
      await sidebar.update();
      this.canvas.flows = sidebar.flows;
      await this.check();
      return this.canvas.drawings(this.server).find((each) => each.camera === camera).output.mirror;
    };
    assert.equal(await mirrors(), this.site.onServer.has(camera));
    await this.mark();
    assert.equal(await mirrors(), true);
    this.site.moved.delete(camera);
    this.undone = undefined;
    await this.update();
    this.learn();
  }

  edit(pick, isCaption) {
    const drawing = this.drawing(pick);
    if (!drawing) return;
    if (isCaption) drawing.named.name = this.freshName();
    else {
      this.earlierTargets.set(drawing.camera, drawing.row.value);
      drawing.row.value = String(1000 + this.fresh());
    }
  }

  revert(pick) {
    const drawing = this.among(
      this.canvas
        .drawings(this.server)
        .filter(({ camera }) => this.earlierTargets.has(camera) && !this.site.moved.has(camera)),
      pick,
    );
    if (drawing) drawing.row.value = this.earlierTargets.get(drawing.camera);
  }

  draw() {
    const { flows } = this.canvas;
    const camera = this.fresh();
    const filters = [{ param: 'VideoInput', op: 'eq', value: String(camera) }];
    const params = [{ name: 'Camera', value: String(1000 + camera), type: 'num' }];
    const core = ofType(flows, 'gevi-server').find(({ name }) => name === 'core').id;
    flows.push(
      {
        id: `in ${camera}`,
        z: 'own',
        type: 'gevi-action-in',
        name: this.freshName(),
        server: this.server,
        action: 'CrossSwitch',
        filters,
        wires: [[`out ${camera}`]],
      },
      {
        id: `out ${camera}`,
        z: 'own',
        type: 'gevi-action-out',
        server: core,
        action: 'PanLeft',
        params,
        ignorePayload: true,
        mirror: true,
        wires: [[], []],
      },
    );
  }

  copy(pick) {
    const drawing = this.drawing(pick);
    if (!drawing) return;
    const copy = withNewIds(drawing.nodes);
    ofType(copy, 'gevi-action-in')[0].filters[0].value = String(this.fresh());
    this.canvas.flows.push(...copy);
  }

  delete(pick) {
    const { input, nodes } = this.drawing(pick) ?? {};
    // A copy that is not exported yet would take its original's place, which the model cannot express.
    const hasCopy = ofType(this.canvas.flows, 'gevi-action-in').some(
      (other) => other !== input && other.mapping?.node === input?.id,
    );
    if (input && !hasCopy) this.canvas.flows = this.canvas.flows.filter((node) => !nodes.includes(node));
  }

  deleteTab(pick) {
    const { canvas } = this;
    const { id } = this.among(ofType(canvas.flows, 'tab'), pick);
    canvas.flows = canvas.flows.filter((node) => node.id !== id && node.z !== id);
    if (id === 'own') canvas.flows.push(structuredClone(OWN_TAB));
    for (const known of Object.values(canvas.known))
      for (const [camera, { tab }] of known) if (tab === id) known.delete(camera);
  }

  async export(_, isMine) {
    const standings = this.standings();
    const change = { tool: 'export', flows: this.canvas.flows, tabs: ['own'] };
    const both = standings.filter(({ standing }) => standing === 'both').map(({ camera }) => camera);
    const choices = await this.choices(change, both, isMine ? 'mine' : 'theirs');
    const expected = new Map(this.site.file);
    for (const { camera, mine, standing } of standings)
      if (standing === 'mine' || (standing === 'both' && isMine)) put(expected, camera, mine);
    this.counts.behind += standings.filter(({ standing }) => standing === 'theirs').length;
    await this.patching(
      async (sidebar) => assert.deepEqual((await this.commit(sidebar, { ...change, choices }, expected)).problems, []),
      () => true,
    );
    const { behind, unexported, conflicts, quiet } = await this.sidebar.status();
    assert.deepEqual([behind, unexported, conflicts, quiet.set], [[], [], [], []]);
  }

  import() {
    return this.patching(
      (sidebar) => sidebar.import(),
      ({ mine }) => mine === undefined,
    );
  }

  async update() {
    const { behind, conflicts } = await this.sidebar.status();
    if (behind.length + conflicts.length > 0) await this.patching((sidebar) => sidebar.update());
  }

  deploy() {
    this.deployed = this.canvas.copy();
  }

  async reload(_, deploysFirst) {
    if (deploysFirst) this.deploy();
    this.editors[this.at] = this.deployed.copy();
    this.undone = undefined;
    const chosen = this.server;
    for (this.server of SERVERS) {
      const { sidebar } = this;
      await sidebar.load(this.canvas.flows);
      this.canvas.flows = sidebar.flows;
      this.learn();
    }
    this.server = chosen;
  }

  /** Back to before the last tool's change of the flows. */
  undo() {
    if (this.undone) this.editors[this.undone.at] = this.undone.before;
    this.undone = undefined;
  }

  async sheet(pick) {
    const [camera, content] = this.among([...this.site.file], pick) ?? [];
    if (!camera) return;
    const [[caption, target], next] = [content.split('|'), 1000 + this.fresh()];
    const rows = Buffer.from((await this.sidebar.ask('to-sheet', { format: 'csv' })).file, 'base64')
      .toString()
      .split('\n');
    const edited = rows.map((row) =>
      new RegExp(`VideoInput: ${camera}\\b`).test(row) ? row.replace(`Camera: ${target}`, `Camera: ${next}`) : row,
    );
    const expected = new Map(this.site.file).set(camera, contentOf(caption, next));
    await this.commit(this.sidebar, { tool: 'sheet', prune: false }, expected, Buffer.from(edited.join('\n')));
  }

  async clone(pick) {
    const { mappings, revision } = await this.sidebar.ask('view');
    const model = this.among(mappings, pick);
    if (!model) return;
    const [from, to] = [cameraOfSide(model), this.fresh()];
    const expected = new Map(this.site.file).set(to, this.site.file.get(from));
    await this.commit(
      this.sidebar,
      { tool: 'edit', revision, edit: { op: 'clone', id: model.id, from, to: String(to) } },
      expected,
    );
  }

  async move(pick) {
    const mapping = this.among((await this.sidebar.ask('view')).mappings, pick);
    if (!mapping) return;
    const camera = cameraOfSide(mapping);
    const isInConflict = this.standings().some((each) => each.camera === camera && each.standing === 'both');
    const expected = new Map(this.site.file);
    if (!isInConflict) expected.delete(camera);
    await this.patching(async (sidebar) => {
      await this.commit(sidebar, { tool: 'move', identities: [mapping.identity], flows: sidebar.flows }, expected);
      if (!isInConflict) this.site.moved.add(camera);
    });
    if (!isInConflict) assert.ok(this.canvas.drawings(this.server).some((each) => each.camera === camera));
  }

  async mark() {
    const [{ number }] = (await this.sidebar.ask('state')).revisions;
    await this.sidebar.ask('mark', { revision: number });
    this.site.onServer = this.site.file;
  }

  /** Someone adds a mapping in GeViSet, and changes or deletes one. The changes that wait are carried over. */
  async outside(pick, isMine) {
    const { onServer, file, moved } = this.site;
    const outside = new Map(onServer).set(this.fresh(), contentOf(this.freshName(), 1000 + this.fresh()));
    const [camera, content] =
      this.among(
        [...onServer].filter(([each]) => !moved.has(each)),
        pick,
      ) ?? [];
    if (camera)
      put(outside, camera, pick % 3 === 0 ? undefined : contentOf(content.split('|')[0], 1000 + this.fresh()));
    const [expected, both] = [new Map(file), []];
    for (const [each] of differences(onServer, outside)) {
      const clashes = file.get(each) !== onServer.get(each) && file.get(each) !== outside.get(each);
      if (clashes) both.push(each);
      if (!clashes || isMine) put(expected, each, outside.get(each));
    }
    const before = await this.sidebar.file((await this.sidebar.ask('state')).onServer);
    const bytes = edited(before, editsFor(before, outside));
    const change = { tool: 'upload', name: 'site.set', carryOver: true, isOnServer: true };
    const choices = await this.choices(change, both, isMine ? 'mine' : 'theirs', bytes);
    await this.commit(this.sidebar, { ...change, choices }, expected, bytes);
    this.site.onServer = outside;
  }

  /** A config write on the setup file, which is the marked revision. With the changes that wait, it is all or nothing. */
  async write(pick, aimsAtWaiting) {
    const { onServer, file } = this.site;
    const waiting = [...onServer].filter(([camera, content]) => file.get(camera) !== content);
    const [camera, content] = this.among(aimsAtWaiting && waiting.length > 0 ? waiting : [...onServer], pick) ?? [];
    if (!camera) return;
    const [written, [caption, target]] = [new Map(onServer), content.split('|')];
    if (pick % 4 === 0) written.delete(camera);
    else if (pick % 4 === 1) written.set(camera, contentOf(this.freshName(), target));
    else written.set(camera, contentOf(caption, 1000 + this.fresh()));
    if (pick % 4 === 3) written.set(this.fresh(), contentOf(this.freshName(), 1000 + this.fresh()));

    const before = await this.sidebar.file((await this.sidebar.ask('state')).onServer);
    const setup = new FileStore(join(this.histories.userDir, 'site.set'), Catalog.builtIn);
    writeFileSync(setup.path, before);
    const site = { hasSetup: true, setup, traffic: { dialect: { catalog: Catalog.builtIn } } };
    const edits = readEdits(
      pick < 8 ? editsFor(before, written) : { op: 'replace', setup: edited(before, editsFor(before, written)) },
    );
    const request = { edits, revision: (await setup.read()).revision };
    const history = new SetupHistory(this.histories.RED, this.server);
    const writing = writeOwnSetup(history, site, request, (options) => setup.edit(edits, options));
    if (![content, written.get(camera)].includes(file.get(camera))) {
      await assert.rejects(writing, { code: 'STALE_REVISION' });
      assert.deepEqual(readFileSync(setup.path), before);
      this.counts.refusedWrites++;
      return;
    }
    await writing;
    assert.deepEqual(contentsOf(readFileSync(setup.path)).toSorted(), [...written].toSorted());
    if (differences(onServer, file).length > 0) this.counts.carriedWrites++;
    this.site.file = new Map(file);
    for (const [each] of differences(onServer, written)) put(this.site.file, each, written.get(each));
    for (const each of written.keys()) this.site.ever.add(each);
    this.site.onServer = written;
  }

  otherEditor() {
    this.at = 1 - this.at;
  }

  otherServer() {
    this.server = this.other;
  }
}

const WEIGHTS = {
  ...{ edit: 6, revert: 2, draw: 2, copy: 2, delete: 3, deleteTab: 1, export: 7, import: 1, update: 2, deploy: 2 },
  ...{ reload: 3, undo: 2, sheet: 2, clone: 1, move: 1, mark: 1, outside: 2, otherEditor: 3, otherServer: 1 },
  ...{ send: 2, switch: 1, regret: 1, write: 4 },
};
const step = fc.tuple(
  fc.oneof(...Object.entries(WEIGHTS).map(([name, weight]) => ({ weight, arbitrary: fc.constant(name) }))),
  fc.nat(11),
  fc.boolean(),
);

describe('several days of work on setups with a history', function () {
  this.timeout(0);

  it('leave the newest revision as the model says, and each preview is the difference', async () => {
    const counts = { changes: 0, conflicts: 0, behind: 0, twice: 0, nowhere: 0, refusedWrites: 0, carriedWrites: 0 };
    const days = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 60, size: 'max' }), async (steps) => {
      const world = Object.assign(new World(), { counts });
      try {
        await world.start();
        for (const [name, ...choices] of steps) {
          await world[name](...choices);
          await world.check();
        }
      } finally {
        world.histories.remove();
      }
    });
    await fc.assert(days, { endOnFailure: true, numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 10) });
    assert.ok(
      Object.values(counts).every((count) => count > 0),
      JSON.stringify(counts),
    );
  });
});
