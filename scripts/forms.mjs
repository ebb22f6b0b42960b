// What the runtime needs to know of a node's dialog, read from its form and its texts.

/** @typedef {Record<string, Record<string, unknown>>} Catalog */

const LABEL = /<label\b([^]*?)<\/label\s*>(?:\s*<div [^>]*?id="gevi-(\w+)")?/g;
const INPUT = /(?:for|id)="node-(?:config-)?input-(\w+)"/;
const TRANSPORT_ROW = /data-transports="([^"]+)">\s*<label for="node-config-input-(\w+)"/g;

/**
 * The label of each setting, without the explanation after its colon. A list's label stands before its container.
 * @param {string} form
 * @param {Catalog} catalog
 */
function settingLabels(form, catalog) {
  const labels = [...form.matchAll(LABEL)].flatMap(([, label = '', container]) => {
    const property = INPUT.exec(label)?.[1] ?? container;
    const [, group = '', key = ''] = /data-i18n="(\w+)\.(\w+)"/.exec(label) ?? [];
    const text = catalog[group]?.[key];
    return property && typeof text === 'string' ? [[property, text.replace(/: .*/, '')]] : [];
  });
  return Object.fromEntries(labels);
}

/**
 * A script builds the rows of a list, and labels each field with the text of the same name.
 * @param {Catalog} catalog
 */
function fieldLabels({ gevi, node }) {
  const texts = Object.entries({ ...gevi, ...node });
  const labels = texts.flatMap(([key, text]) =>
    /^[a-z]+$/.test(key) && typeof text === 'string' ? [[key, text.charAt(0).toUpperCase() + text.slice(1)]] : [],
  );
  return Object.fromEntries(labels);
}

/**
 * Gives a `Form`, as host/forms.ts reads it.
 * @param {string} form
 * @param {Catalog[]} catalogs one for each language
 */
export function describeForm(form, catalogs) {
  const labels = catalogs.map((catalog) => [
    catalog.gevi?.language,
    { settings: settingLabels(form, catalog), fields: fieldLabels(catalog) },
  ]);
  const transports = [...form.matchAll(TRANSPORT_ROW)].map(([, names = '', property]) => [property, names.split(' ')]);
  return { labels: Object.fromEntries(labels), transports: Object.fromEntries(transports) };
}
