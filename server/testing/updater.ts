import { vi } from "vitest";
import { findTerminalByNumber } from "../core/merchants/parties/index.ts";
import { updateAccounts } from "../core/recurring/account-updater/index.ts";
import { SECOND_MS } from "../platform/clock.ts";

/** The sandbox's card for each of a scheme's results. */
export const UPDATED = {
  A: "4000000000006009",
  E: "4000000000006017",
  V: "4111111111111111",
  C: "4000000000006025",
  S: "4000000000006033",
  U: "4000000000006041",
  J: "4000000000006058",
  Q: "4000000000006066",
};
export const SUCCESSOR = "4000000000006108";

/** The account updater, as a merchant and a tester use it. Its rounds are run here too, beside the node's own. */
export function updaterOf(gateway) {
  const post = async (path, body) =>
    (await fetch(gateway.sandboxUrl + path, { method: "POST", body: JSON.stringify(body) })).json();
  async function round() {
    gateway.clock.advance(SECOND_MS);
    while (await updateAccounts(gateway.deps)) await gateway.deps.lanes.ended();
  }
  const until = (check) => vi.waitUntil(() => round().then(check), { timeout: 20_000, interval: 10 });

  async function shop({ scheme = "visa", automatic = false, ...options } = {}) {
    const own = await gateway.shop(options);
    const registration = async () => (await own.api("GET /updater-registrations")).data[0];
    const send = (body, headers) =>
      own.api("POST /account-updates", Array.isArray(body) ? { cards: body } : body, headers);
    const recordsOf = async ({ id }) => (await own.api(`GET /account-updates/${id}/records?limit=100`)).data;
    async function answers(request) {
      if (!request.id) throw new Error(JSON.stringify(request));
      await until(async () => (await own.api(`GET /account-updates/${request.id}`)).completedAt);
      return recordsOf(request);
    }
    if (scheme) await own.api("POST /updater-registrations", { scheme, automatic });
    if (scheme) await until(async () => (await registration()).status === "registered");
    return {
      ...{ ...own, registration, send, recordsOf, answers },
      ask: async (body) => answers(await send(body)),
      /** A mandate and a saved card of one user. */
      async holding(card, typed = {}, userId = "anna") {
        const payment = await own.paid({ mandate: "recurring", userId }, card, { remember: true, ...typed });
        const path = `/mandates/${payment.mandateId}`;
        return {
          ...{ payment, token: payment.mandateId, get: () => own.api(`GET ${path}`) },
          charge: (more) => own.api(`POST ${path}/charges`, { amount: 10_00, ...more }),
        };
      },
      saved: async (userId = "anna") => (await own.api(`GET /saved-cards?userId=${userId}`)).data,
      events: async (type) => (await own.api(`GET /events?type=${type}`)).data.map(({ data }) => data),
      async batches() {
        const { batches } = await (await fetch(`${gateway.sandboxUrl}/updater/book`)).json();
        const terminal = await findTerminalByNumber(gateway.deps, own.credentials.merchant, own.credentials.terminal);
        return batches.filter(({ merchant }) => merchant === terminal.merchant.isoMerchantId);
      },
    };
  }

  return {
    ...{ shop, round, until },
    changeCard: (number, event, expiry) => post("/issuer/cards", { number, event, expiry }),
    /** Switches these on, and all others off. */
    async faults(faults = {}) {
      const names = Object.keys(await post("/updater/faults", {}));
      await post("/updater/faults", { ...Object.fromEntries(names.map((name) => [name, false])), ...faults });
    },
  };
}
