const assert = require('node:assert/strict');
const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { runInNewContext } = require('node:vm');
const manifest = require('../../package.json');
const { ROOT } = require('../support/paths');
const { startNode } = require('../support/processes');

/** Properties that no user sets, and the one that every node has. */
const UNLISTED = ['checked', 'outputs', 'mapping', 'name'];

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const withoutCode = (page) => read(page).replace(/^ *```[^]*?^ *```/gm, '');

function propertiesOf(file) {
  let definition;
  const RED = { nodes: { registerType: (_, given) => (definition = given) } };
  runInNewContext(/<script type="text\/javascript">(.*?)<\/script>/s.exec(read(file.replace(/js$/, 'html')))[1], {
    RED,
  });
  return Object.keys({ ...definition.defaults, ...definition.credentials }).filter((name) => !UNLISTED.includes(name));
}

function helpOf(file, language) {
  const name = basename(file, '.js');
  const html = read(`nodes/${name}/locales/${language}/${name}.html`).replace(/\s+/g, ' ');
  const [, list = ''] = /<h3>(?:Settings|Einstellungen)<\/h3>(.*?)<h3>/.exec(html) ?? [];
  const settings = [...list.matchAll(/<dt.+?<span class="property-type">(\w+)<\/span> ?<\/dt> <dd>(.*?)<\/dd>/g)];
  return {
    // A setting counts only with its default.
    settings: settings.filter(([, , text]) => / (Default|Vorgabe): /.test(text)).map(([, property]) => property),
    examples: captures(html, /<pre>(.*?)<\/pre ?>/g).map((text) => JSON.parse(text)),
  };
}

describe('the manual', () => {
  for (const [type, file] of Object.entries(manifest['node-red'].nodes)) {
    it(`lists every setting of ${type} and one example msg, alike in English and German`, () => {
      const help = helpOf(file, 'en-US');
      assert.deepEqual(
        propertiesOf(file).filter((property) => !help.settings.includes(property)),
        [],
      );
      assert.equal(help.examples.length, 1);
      assert.deepEqual(helpOf(file, 'de'), help);
    });
  }

  it('has a node reference that is up to date', async () => {
    const { stdout } = await startNode([join(ROOT, 'scripts/docs.mjs'), '--print']).ended;
    assert.equal(read('docs/reference/node-reference.md'), stdout, 'Run "npm run docs".');
  });

  it('has a how-to page with a picture for every example, and lists it', () => {
    for (const file of readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.json'))) {
      const name = basename(file, '.json').toLowerCase().replaceAll(' ', '-');
      assert.ok(read(`docs/how-to/${name}.md`).includes(`(../images/how-to/${name}.png)`), name);
      assert.ok(read('docs/how-to/README.md').includes(`(${name}.md)`), name);
    }
  });

  it('has no relative link or anchor that leads nowhere', async () => {
    const { default: Slugger } = await import('github-slugger');
    const anchorsOf = (page) => {
      const slugger = new Slugger();
      return captures(withoutCode(page), /^#+ (.*)$/gm).map((heading) => slugger.slug(heading));
    };
    const leadsSomewhere = (page, link) => {
      const [path, anchor] = decodeURI(link).split('#');
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(ROOT, target))) return false;
      return anchor === undefined || anchorsOf(target).includes(anchor);
    };
    const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((file) => file.endsWith('.md'));
    const broken = ['README.md', 'CONTRIBUTING.md', ...docs.map((file) => join('docs', file))].flatMap((page) =>
      captures(withoutCode(page), /\]\((?!\w+:)([^)]+)\)/g)
        .filter((link) => !leadsSomewhere(page, link))
        .map((link) => `${page}: ${link}`),
    );
    assert.deepEqual(broken, []);
  });
});
