const MAX_GROUP = 200;
/** A group that is slow, because it waits for a lock or a disk, holds up the next for this long at most. */
const MAX_HOLD_MS = 10;

/**
 * Hands `send` the items that arrive in one turn of the event loop, or while the group before is on its way. So a lone
 * item leaves at once, and groups grow only with the load. `send` must not reject.
 */
export function gather<Item>(send: (items: Item[]) => Promise<unknown>): (item: Item) => void {
  const waiting: Item[] = [];
  let isBusy = false;

  function sendNext(): void {
    isBusy = waiting.length > 0;
    if (!isBusy) return;
    let isHolding = true;
    function letGo(): void {
      clearTimeout(timer);
      if (isHolding) setImmediate(sendNext);
      isHolding = false;
    }
    const timer = setTimeout(letGo, waiting.length > MAX_GROUP ? 0 : MAX_HOLD_MS);
    void send(waiting.splice(0, MAX_GROUP)).finally(letGo);
  }

  return (item) => {
    waiting.push(item);
    if (!isBusy) setImmediate(sendNext);
    isBusy = true;
  };
}
