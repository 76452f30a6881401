/** A place where one message is stopped. It is lost unless it is released. */
function createStop() {
  const stop = { isReached: false };
  const released = new Promise((release) => Object.assign(stop, { release }));
  stop.hold = () => {
    stop.isReached = true;
    return released;
  };
  return stop;
}

/** The stops on the way from the gateway to a twin and back. A driver's wire hands it every message. */
export function createLine(gateway) {
  const stops = new Map();
  let travelling = 0;

  /** Every request is stored before it leaves, so the database knows whose it is. */
  async function ownerOf(reference) {
    if (!reference || stops.size === 0) return undefined;
    const [owner] = await gateway.sql`
      select party_id, kind::text from documents where ${reference} in (id::text, stan)
      union all select party_id, 'sale' from invoices where id::text = ${reference}`;
    return owner;
  }

  function holdAt(place, owner) {
    const key = `${place} ${owner?.party_id} ${owner?.kind}`;
    const stop = stops.get(key);
    stops.delete(key);
    return stop?.hold();
  }

  async function travel(journey) {
    travelling++;
    return journey().finally(() => travelling--);
  }

  return {
    isQuiet: () => travelling === 0,
    /** Stops that shop's next message of that kind: its `request`, its `answer`, or its `result` once that is read. */
    stop(place, { partyId }, kind) {
      const stop = createStop();
      stops.set(`${place} ${partyId} ${kind}`, stop);
      return stop;
    },
    /** `reference` is the id or the STAN of a request that acts. A question or a sign-on has none, and always passes. */
    async carry(reference, deliver) {
      const owner = await ownerOf(reference);
      await holdAt("request", owner);
      const answer = await travel(deliver);
      await holdAt("answer", owner);
      return answer;
    },
    /** Puts the `result` stops between a connector and the core. */
    watchResultsOf(acquirer) {
      const watched = (call, referenceOf) => async (request) => {
        const result = await call(request);
        await holdAt("result", await ownerOf(referenceOf(request)));
        return result;
      };
      acquirer.send = watched(acquirer.send, ({ document }) => document.id);
      for (const desk of Object.values(acquirer.invoices ?? {})) desk.open = watched(desk.open, ({ id }) => id);
    },
  };
}
