/** In multiplications, roughly. */
const MOST_WORK = 3e10;

class SearchStopped extends Error {}

/** Runs a search, which must keep its best answer up to date. Returns why it was stopped, if it was. */
export function untilStopped(search: () => void): string | null {
  try {
    search();
    return null;
  } catch (error) {
    if (!(error instanceof SearchStopped)) throw error;
    return error.message;
  }
}

/** The work and the time that a search may take. */
export class Budget {
  work = 0;
  private readonly most: number;
  private readonly onSpend: (work: number, total: number) => void;

  private constructor(most: number, onSpend: (work: number, total: number) => void) {
    this.most = most;
    this.onSpend = onSpend;
  }

  /** A full budget, which starts now. `report` hears how far it has been used, and may throw. */
  static of(seconds: number, report: (share: number) => void): Budget {
    const deadline = performance.now() + 1000 * seconds;
    return new Budget(MOST_WORK, (_, total) => {
      report(Math.min(1, Math.sqrt(total / MOST_WORK)));
      if (performance.now() > deadline) throw new SearchStopped("at its time limit");
    });
  }

  /** A share of the work that is left, for one step of a search. */
  part(share: number): Budget {
    return new Budget(share * (this.most - this.work), (work) => this.spend(work));
  }

  /** Stops the search if its time is up. */
  spend(work: number): void {
    this.work += work;
    this.onSpend(work, this.work);
  }

  /** Stops the search if its work is used up, or else spends `work`, if that much is left. */
  check(work = 0): void {
    if (this.work + work > this.most) throw new SearchStopped("at its limit of work");
    if (work > 0) this.spend(work);
  }
}
