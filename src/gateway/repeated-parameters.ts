/** The parameters that a query has with more than one value. */
export function repeatedParameters(query: URLSearchParams, names: readonly string[]): string[] {
  return names.filter((name) => new Set(query.getAll(name)).size > 1);
}
