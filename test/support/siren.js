const { gevi } = require('./flows');

/** An alarm with a monitor, a recording and a contact. */
const siren = (more) =>
  gevi(
    'alarm',
    'siren',
    {
      name: 'Siren',
      cameras: [20],
      monitors: [1],
      eventType: 7,
      startActions: ['CloseContact(5)'],
      stopActions: ['OpenContact(5)'],
      ...more,
    },
    'changes',
  );

/** States of a site peer. */
const SOUNDING = { monitors: { 1: 20 }, closed: [5], recording: [7] };
const QUIET = { monitors: {}, closed: [], recording: [] };

module.exports = { siren, SOUNDING, QUIET };
