/** What the dialog saves for a field that nobody has touched, or what means the same. */
const DEFAULTS = ['', 'auto', 'windows-1252', 'crlf', '0'];

/**
 * Whether a setting has a value that the transport ignores. `usedBy` lists the transports that use it. The simulator stands
 * in for any transport, so it keeps the settings of all.
 */
export function isLeftover(value: unknown, usedBy: readonly string[], transport: string): boolean {
  const text = [value].flat().join().trim().toLowerCase();
  return transport !== 'simulator' && !usedBy.includes(transport) && !DEFAULTS.includes(text);
}
