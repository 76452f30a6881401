/** Room for a fixed number of things at once. Nobody waits for a place: they get one or are turned away. */
export interface ConcurrencyLimit {
  take(caller: string): boolean;
  giveBack(caller: string): void;
}

const SMALL_SHARE = 1 / 128;

/** The second half is kept for callers who hold only a few, so that one caller cannot shut the others out. */
export function createConcurrencyLimit(total: number): ConcurrencyLimit {
  const held = new Map<string, number>();
  let taken = 0;
  return {
    take(caller) {
      const own = held.get(caller) ?? 0;
      if (taken >= total || (taken >= total / 2 && own >= total * SMALL_SHARE)) return false;
      taken++;
      held.set(caller, own + 1);
      return true;
    },
    giveBack(caller) {
      const left = (held.get(caller) ?? 0) - 1;
      taken--;
      if (left > 0) held.set(caller, left);
      else held.delete(caller);
    },
  };
}
