// Writes docs/reference/node-reference.md from the nodes' English help, or with --print prints it.
/// <reference lib="dom" />
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import TurndownService from 'turndown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const INTRODUCTION = `<!-- Written by \`npm run docs\` from nodes/*/locales/en-US/*.html. Edit those files, not this one. -->

# Node reference

This page has the same text as each node's help in the editor. [Nodes](nodes.md) has the rules that they all share.

Under **Settings**, _Label_ is what the node's dialog shows, and _Property_ is its name in an exported flow. Every node
also has a \`name\`. "From the payload" means that the node reads an empty field from \`msg.payload\`. An example
shows a whole msg. To try one, put only the value of its \`payload\` into an inject node.`;

const turndown = new TurndownService({ headingStyle: 'atx' });

/** @param {string[]} cells */
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
/** @type {(header: string[], rows: string[][]) => string} */
const table = (header, rows) => `\n\n${[header, header.map(() => '---'), ...rows].map(row).join('\n')}\n\n`;

/** @param {HTMLElement} list */
function entriesOf(list) {
  return Array.from(list.querySelectorAll('dt'), (term) => ({
    label: term.firstChild?.textContent?.trim() ?? '',
    aside: term.querySelector('.property-type')?.textContent ?? '',
    isOptional: term.className === 'optional',
    text: turndown.turndown(term.nextElementSibling?.innerHTML ?? ''),
  }));
}

/** @param {Element} element */
function headingAbove(element) {
  let above = element.previousElementSibling;
  while (above && above.nodeName !== 'H3') above = above.previousElementSibling;
  return above?.textContent;
}

/** @param {HTMLElement} list */
function listAsMarkdown(list) {
  const entries = entriesOf(list);
  switch (headingAbove(list)) {
    case 'Settings':
      return table(
        ['Label', 'Property', 'Meaning', 'Default'],
        entries.map(({ label, aside, text }) => [
          label,
          `\`${aside}\``,
          ...text.replace(/\.$/, '').split(' Default: '),
        ]),
      );
    case 'Inputs':
    case 'Outputs':
      return table(
        ['In the msg', 'Type', 'Meaning'],
        entries.map(({ label, aside, isOptional, text }) => [
          `\`${label.replaceAll(', ', '`, `')}\`${isOptional ? ' (optional)' : ''}`,
          aside || 'any',
          text,
        ]),
      );
    default:
      return `\n\n${entries.map(({ label, text }) => `- **${label}**: ${text}`).join('\n')}\n\n`;
  }
}

turndown.addRule('list', { filter: 'dl', replacement: (_, list) => listAsMarkdown(list) });
turndown.addRule('example', {
  filter: 'pre',
  replacement: (_, { textContent }) => `\n\n\`\`\`json\n${textContent}\n\`\`\`\n\n`,
});

/** @param {[string, string]} entry a node's type and its file */
function describeNode([type, file]) {
  const name = basename(file, '.js');
  const path = `nodes/${name}/locales/en-US/${name}`;
  const { label = 'none: add it in the **Server** field of any node' } = JSON.parse(
    readFileSync(`${path}.json`, 'utf8'),
  ).node;
  const help = readFileSync(`${path}.html`, 'utf8').replace(/<\/?script[^>]*>/g, '');
  return { index: [`[\`${type}\`](#${type})`, label], section: `## ${type}\n\n${turndown.turndown(help)}` };
}

const nodes = Object.entries(JSON.parse(readFileSync('package.json', 'utf8'))['node-red'].nodes).map(describeNode);
const index = table(
  ['Type', 'Name in the palette'],
  nodes.map((node) => node.index),
);
const page = `${INTRODUCTION}${index}${nodes.map(({ section }) => section).join('\n\n')}\n`;

if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync('docs/reference/node-reference.md', page);
