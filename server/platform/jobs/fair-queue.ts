/** A fixed number of places, which callers take in turn, so that one caller's backlog does not starve another. */
export interface FairQueue {
  take<Result>(caller: string | number, work: () => Promise<Result>): Promise<Result>;
  /** Ahead of every caller. Whoever uses it must bound how much it sends this way. */
  takeFirst<Result>(work: () => Promise<Result>): Promise<Result>;
  waitingOf(caller: string | number): number;
}

type Line = (() => void)[];

export function createFairQueue(places: number): FairQueue {
  const first: Line = [];
  /** In the order in which they will be served. */
  const lines = new Map<string | number, Line>();
  let free = places;

  function nextInLine(): (() => void) | undefined {
    if (first.length > 0) return first.shift();
    const [head] = lines;
    if (!head) return undefined;
    const [caller, line] = head;
    lines.delete(caller);
    if (line.length > 1) lines.set(caller, line);
    return line.shift();
  }

  async function run<Result>(join: (start: () => void) => void, work: () => Promise<Result>): Promise<Result> {
    if (free > 0) free--;
    else await new Promise<void>(join);
    try {
      return await work();
    } finally {
      const start = nextInLine();
      if (start) start();
      else free++;
    }
  }

  return {
    take: (caller, work) => run((start) => lines.get(caller)?.push(start) ?? lines.set(caller, [start]), work),
    takeFirst: (work) => run((start) => first.push(start), work),
    waitingOf: (caller) => lines.get(caller)?.length ?? 0,
  };
}
