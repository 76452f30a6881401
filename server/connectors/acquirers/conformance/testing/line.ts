import { readBankOrderId } from "../../../../core/payments/index.ts";

/** A place where one message is stopped. It is lost unless it is released. */
function createStop(passes) {
  const stop = { isReached: false, passes };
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
    const id = readBankOrderId(reference)?.id ?? reference;
    const [owner] = await gateway.sql`
      select party_id, kind::text from documents where ${id} in (id::text, stan)
      union all select i.party_id, case o.intent when 'hold' then 'preauthorisation' else o.intent end
        from invoices i join orders o on o.party_id = i.party_id and o.id = i.order_id where i.id::text = ${id}
      union all select d.party_id, d.kind from documents d
        join documents payment on payment.party_id = d.party_id and payment.id = coalesce(d.original_id, d.id)
        where d.state = 'pending' and payment.issuer_reference = ${id}`;
    return owner;
  }

  function holdAt(place, owner) {
    const key = `${place} ${owner?.party_id} ${owner?.kind}`;
    const stop = stops.get(key);
    if (stop && stop.passes-- > 0) return undefined;
    stops.delete(key);
    return stop?.hold();
  }

  async function travel(journey) {
    travelling++;
    return journey().finally(() => travelling--);
  }

  return {
    isQuiet: () => travelling === 0,
    /** After `passes` others, it stops that shop's message of that kind: its `request`, its `answer`, or its `result` once that is read. */
    stop(place, { partyId }, { kind, passes = 0 }) {
      const stop = createStop(passes);
      stops.set(`${place} ${partyId} ${kind}`, stop);
      return stop;
    },
    /**
     * `reference` names a request that acts: its id or STAN, our order id at a bank, or that bank's id for the payment. A question
     * or a sign-on has none, and always passes.
     */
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
