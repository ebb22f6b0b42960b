const { SECURED } = require('../../support/node-red');
const shared = require('../../support/shared-editor');

/** With every core node, since the examples are pasted into it. */
const sharedEditor = (options) => shared.sharedEditor({ settings: { ...SECURED, nodesExcludes: [] }, ...options });

module.exports = { sharedEditor };
