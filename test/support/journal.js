const { appendFileSync, readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { ALIVE_MS, iso, writeLine } = require('#src/control/journal/entries');
const { fileNameFor } = require('#src/control/journal/month-files');
const { tempFolder } = require('./lifecycle');

/** The lines of all months in a folder. */
function linesIn(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.jsonl'));
  const texts = names.sort().flatMap((name) => readFileSync(join(folder, name), 'utf8').split('\n'));
  return texts.filter(Boolean).map((text) => JSON.parse(text));
}

/** Writes a journal as a test tells it. Times are UTC, such as `03-01T08:00` in 2026. */
class Script {
  folder = tempFolder();
  now = 0;

  static time = (text) => Date.parse(`2026-${text}Z`);

  raw(text) {
    appendFileSync(join(this.folder, fileNameFor(this.now)), text);
    return this;
  }

  add = (line) => this.raw(writeLine({ time: iso(this.now), ...line }));

  /** With no sign of life in between. */
  jumpTo(text) {
    this.now = Script.time(text);
    return this;
  }

  runTo(text) {
    while ((this.now += ALIVE_MS) < Script.time(text)) this.add({ kind: 'alive' });
    return this.jumpTo(text).add({ kind: 'alive' });
  }

  state = (more) =>
    this.add({ kind: 'state', server: 'Depot', link: 'connected', cameras: [], bypasses: [], running: [], ...more });

  start(text, state, change = 'started') {
    const since = this.now > 0 ? { since: iso(this.now) } : {};
    return this.jumpTo(text)
      .add({ kind: 'system', change, ...since })
      .state(state);
  }

  /** Starts one, and returns the function that notes its further changes. */
  alarm(name, more) {
    const alarm = { kind: 'alarm', id: `node#${name}`, name, startedAt: iso(this.now), priority: 'high', ...more };
    this.add({ ...alarm, change: 'started' });
    return (change, author) => this.add({ ...alarm, change, ...author });
  }
}

module.exports = { linesIn, Script };
