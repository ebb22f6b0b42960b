import type { AreaSummary } from './transitions';

/** The areas of one server, by name. */
export class Areas {
  private readonly known = new Map<string, AreaSummary>();

  summary(name: string): AreaSummary | undefined {
    return this.known.get(name);
  }

  summaries(): AreaSummary[] {
    return [...this.known.values()];
  }
}
