const { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { userFolder } = require('../../support/node-red');

const stateOf = (folder) => join(folder, 'gevi-state');

/** The records' texts by file name. */
function backUp(folder) {
  const names = readdirSync(stateOf(folder)).filter((name) => name.endsWith('.json'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(stateOf(folder), name), 'utf8')]));
}

/** Puts a backup in place of the records, as if it had been made `ageMs` ago. */
function restore(folder, backup, ageMs) {
  for (const name of readdirSync(stateOf(folder))) rmSync(join(stateOf(folder), name));
  for (const [name, text] of Object.entries(backup)) {
    const record = JSON.parse(text);
    if (record.saved) record.saved.time = Date.now() - ageMs;
    writeFileSync(join(stateOf(folder), name), JSON.stringify(record));
  }
}

/** Another user folder with the same records. */
function copyOf(folder) {
  const copy = userFolder();
  cpSync(stateOf(folder), stateOf(copy), { recursive: true, filter: (path) => !/\.(recent|gevi-tmp-new)$/.test(path) });
  return copy;
}

module.exports = { backUp, copyOf, restore };
