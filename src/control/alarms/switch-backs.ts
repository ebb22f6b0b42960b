/** More than this in one period is a fight with another client, which must not flood the server. */
const AT_ONCE = 5;
const PERIOD_MS = 5000;

interface Period {
  count: number;
  isDue: boolean;
}

/** Paces how often a held monitor is switched back. */
export class SwitchBacks {
  private readonly periods = new Map<number, Period>();
  private readonly fought = new Set<number>();

  constructor(
    private readonly switchBack: (monitor: number) => void,
    private readonly onFight: (monitor: number) => void,
  ) {}

  request(monitor: number): void {
    const period = this.periods.get(monitor) ?? this.begin(monitor);
    if (++period.count <= AT_ONCE) this.switchBack(monitor);
    else period.isDue = true;
    if (period.isDue && !this.fought.has(monitor)) {
      this.fought.add(monitor);
      this.onFight(monitor);
    }
  }

  private begin(monitor: number): Period {
    const period = { count: 0, isDue: false };
    this.periods.set(monitor, period);
    setTimeout(() => this.end(monitor, period), PERIOD_MS).unref();
    return period;
  }

  private end(monitor: number, { isDue }: Period): void {
    this.periods.delete(monitor);
    if (isDue) this.request(monitor);
    else this.fought.delete(monitor);
  }
}
