const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Readable } = require('node:stream');
const { worded } = require('#src/common/messages');
const { applyPatch } = require('#src/mappings/flows/flow-patch');
const { readCall } = require('#editor/api/history-request');
const { HISTORY_ROUTES } = require('#editor/api/history-views');

/** The history's routes without HTTP, on a Node-RED that has a user folder and no deployed nodes. */
class Histories {
  userDir = mkdtempSync(join(tmpdir(), 'gevi-history-test-'));

  constructor(settings = {}) {
    this.RED = { settings: { userDir: this.userDir, ...settings }, nodes: { getNode: () => null } };
  }

  async ask(server, route, request = {}, file = Buffer.alloc(0), user = undefined) {
    const body = Readable.from([Buffer.from(`${JSON.stringify({ server, ...request })}\n`), file]);
    const answer = await HISTORY_ROUTES[route](await readCall(this.RED, Object.assign(body, { user })));
    return JSON.parse(JSON.stringify(worded(answer)));
  }

  remove() {
    rmSync(this.userDir, { recursive: true, force: true });
  }
}

/** What the sidebar does for one server, on the flows of one editor. */
class Sidebar {
  constructor(histories, server = 'gevisoft', flows = []) {
    Object.assign(this, { histories, server, flows });
  }

  ask(route, request, file) {
    return this.histories.ask(this.server, route, request, file, this.user);
  }

  apply(patch) {
    this.flows = applyPatch(this.flows, patch);
  }

  preview(change, file) {
    return this.ask('preview', { change }, file);
  }

  /** Gives the preview, with the number of the revision and the patch. */
  async commit(change, file) {
    const preview = await this.preview(change, file);
    const { revision, patch } = await this.ask(
      'commit',
      { change, basedOn: preview.basedOn, hash: preview.hash },
      file,
    );
    this.apply(patch);
    return { ...preview, revision, patch };
  }

  upload(bytes, options) {
    return this.commit({ tool: 'upload', name: 'site.set', ...options }, bytes);
  }

  export(options) {
    return this.commit({ tool: 'export', flows: this.flows, tabs: [], ...options });
  }

  /** Of the mappings with these numbers, or of all. */
  async identities(ids) {
    const { mappings } = await this.ask('view');
    return mappings.filter(({ id }) => ids?.includes(id) ?? true).map(({ identity }) => identity);
  }

  async import(ids, run = false) {
    const answer = await this.ask('import', { identities: await this.identities(ids), run, flows: this.flows });
    this.apply(answer.patch);
    return answer;
  }

  async move(ids) {
    return this.commit({ tool: 'move', identities: await this.identities(ids), flows: this.flows });
  }

  status(choices) {
    return this.ask('flows', { flows: this.flows, choices });
  }

  async update(choices) {
    this.apply((await this.status(choices)).patch);
  }

  /** As the editor does when it loads. */
  async load(flows) {
    this.flows = structuredClone(flows);
    this.apply((await this.status()).quiet);
  }

  async file(revision) {
    return Buffer.from((await this.ask('download', { revision })).file, 'base64');
  }
}

module.exports = { Histories, Sidebar };
