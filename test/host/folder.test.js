const assert = require('node:assert/strict');
const { existsSync, mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const sinon = require('sinon');
const { z } = require('zod');
const { findPath, outputFolder, packFolders, stateFolders } = require('#host/folder');
const { isSameInstallation } = require('#host/installation');
const { statePlace } = require('#host/state-place');
const { saveUpload, withUploads } = require('#host/uploads');
const { SavedState } = require('#src/files/saved-state');
const { tempFolder, withEnv } = require('../support/lifecycle');

const nodeRed = (settings) => ({ settings: { get() {}, ...settings }, nodes: { eachNode() {} } });

describe("the pack's folder", () => {
  it('is the user folder, while relative paths start where those of file nodes do', () => {
    const [userDir, fileWorkingDirectory] = [tempFolder(), tempFolder()];
    const RED = nodeRed({ userDir, fileWorkingDirectory });
    assert.deepEqual([packFolders(RED), outputFolder(RED)], [[userDir], fileWorkingDirectory]);
  });

  it('is the working folder under a storage module, unless that cannot be meant', () => {
    const [userDir, working] = [tempFolder(), tempFolder()];
    const RED = nodeRed({ userDir, storageModule: {} });
    const cwd = sinon.stub(process, 'cwd').returns(working);
    assert.deepEqual([packFolders(RED), outputFolder(RED)], [[working, userDir], working]);
    for (const other of ['/', join(working, 'missing')]) {
      cwd.returns(other);
      assert.deepEqual([packFolders(RED), outputFolder(RED)], [[userDir], userDir]);
    }
  });

  it('is what GEVI_FOLDER names, also on a read-only Node-RED', () => {
    const userDir = tempFolder();
    const RED = nodeRed({ userDir, readOnly: true, fileWorkingDirectory: tempFolder() });
    assert.deepEqual(stateFolders(RED), []);
    withEnv('GEVI_FOLDER', 'kept');
    assert.deepEqual(
      [stateFolders(RED)[0], outputFolder(RED)],
      [join(userDir, 'kept/gevi-state'), join(userDir, 'kept')],
    );
  });

  it('takes over the state and uploads of the old place, and leaves named files where they are', async () => {
    const [userDir, named] = [tempFolder(), tempFolder()];
    const RED = nodeRed({ userDir });
    const open = () => new SavedState(statePlace(RED, 'a', undefined, console), z.object({ count: z.int() }));
    const save = (state, count) => (state.save(() => ({ count })), state.flush());
    await save(open(), 1);
    const inventoryFile = await saveUpload(RED, 'a.csv', Buffer.from('rows'), 'server');
    mkdirSync(join(userDir, 'site'));
    writeFileSync(join(userDir, 'site/audit.jsonl'), '');

    withEnv('GEVI_FOLDER', named);
    const state = open();
    assert.equal((await state.load()).count, 1);
    await save(state, 2);
    assert.deepEqual(
      [named, userDir].map((folder) => existsSync(join(folder, 'gevi-state/a.json'))),
      [true, false],
    );
    const paths = withUploads(RED, { inventoryFile, auditFile: 'site/audit.jsonl' });
    assert.deepEqual(
      [paths.inventoryFile.startsWith(named), readFileSync(paths.inventoryFile, 'utf8'), paths.auditFile],
      [true, 'rows', join(userDir, 'site/audit.jsonl')],
    );
    assert.equal(findPath(RED, 'new.jsonl'), join(named, 'new.jsonl'));
  });
});

describe('an installation', () => {
  it('differs from a clone by its network cards, but not from itself while one is down', () => {
    const withCards = (...cards) => ({ id: 'same', cards });
    assert.deepEqual(
      [['c'], ['b'], []].map((cards) => isSameInstallation(withCards('a', 'b'), withCards(...cards))),
      [false, true, true],
    );
  });
});
