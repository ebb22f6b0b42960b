const IS_SOAK = process.env.SOAK === '1';

/** How much of something a test does: in `npm test`, and with SOAK=1. */
const scale = (quick, long) => (IS_SOAK ? long : quick);

/** Only there to end a test that hangs. */
const TIMEOUT_MS = scale(180_000, 1_800_000);
const PATIENCE_MS = scale(60_000, 300_000);

module.exports = { IS_SOAK, PATIENCE_MS, TIMEOUT_MS, scale };
