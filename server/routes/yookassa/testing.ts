import { randomBytes, randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { answerFaultsOf, OPENAPI_FILE, objectFaultsOf } from "../../../sandbox/acquirers/yookassa/testing/openapi.ts";
import { CARDS, openPage } from "../../testing/payer.ts";

export const rub = (value) => ({ value, currency: "RUB" });
export const REDIRECT = { type: "redirect", return_url: "https://shop.example/thanks" };

/** What a refusal that names this parameter looks like. */
export const invalid = (parameter) => ({ http: 400, type: "error", code: "invalid_request", parameter });

const SCHEMAS = { payment: "Payment", refund: "Refund", payout: "Payout", payment_method: "SavePaymentMethodBankCard" };

/** Shops that call /v3 over plain HTTP. `testAgainstSchema` adds the file's last test, which checks all that they were sent. */
export function yookassaShops(gateway) {
  const [calls, receivers] = [[], []];
  const bodiesAt = ({ requests }, path) =>
    requests.filter((each) => each.path.startsWith(path)).map(({ body }) => JSON.parse(body));

  /** Gives a merchant's terminal the block. `terminal` is what else it should have. */
  async function join(base, { block = {}, terminal = {} } = {}) {
    const [shopId, secretKey] = [base.credentials.merchant, `test_${randomBytes(20).toString("hex")}`];
    const yookassa = { shopId, secretKey, notifyUrl: `${base.receiver.url}/v3/all`, ...block };
    const configure = (more = {}) => base.configure({ ...more, terminal: { ...terminal, yookassa, ...more.terminal } });
    await configure();
    receivers.push(base.receiver);

    /** An answer is its body, with the HTTP status as `http`. A text is sent as it is. */
    async function v3(route, body, headers = {}) {
      const [method, path] = route.split(" ");
      const all = {
        authorization: `Basic ${btoa(`${shopId}:${secretKey}`)}`,
        "idempotence-key": randomUUID(),
        ...headers,
      };
      const response = await fetch(`${gateway.url}/v3${path}`, {
        ...{ method, body: typeof body === "string" ? body : JSON.stringify(body) },
        headers: Object.entries(all).filter(([, value]) => value !== undefined),
      });
      const [answer, { status }] = [await response.json(), response];
      calls.push({ method, path: path.replace(/^\/+/, "/").replace(/\/$/, ""), status, answer });
      return { ...answer, http: status };
    }

    const create = (fields, headers) =>
      v3("POST /payments", { amount: rub("100.00"), capture: true, confirmation: REDIRECT, ...fields }, headers);

    /** A payment that its payer has been through. */
    async function paid(fields, card = CARDS.visa) {
      const created = await create(fields);
      if (!created.confirmation) throw new Error(JSON.stringify(created));
      await openPage(created.confirmation.confirmation_url).enter(card);
      return v3(`GET /payments/${created.id}`);
    }

    const heard = (path = "/v3/all") => bodiesAt(base.receiver, path);
    /** Waits for the notifications about an object or a payment's refunds, and gives them in the order of `events`. */
    async function told(id, ...events) {
      const about = () => heard().filter(({ object }) => object.id === id || object.payment_id === id);
      await expect
        .poll(() =>
          about()
            .map(({ event }) => event)
            .sort(),
        )
        .toEqual(events.toSorted());
      return events.map((event) => about().find((each) => each.event === event).object);
    }

    const refund = ({ id }, value, fields, headers) =>
      v3("POST /refunds", { payment_id: id, amount: rub(value), ...fields }, headers);
    const native = (id, action = "", body = undefined) =>
      base.api(`${action ? "POST" : "GET"} /payments/pay_${id.replaceAll("-", "")}${action}`, body);
    return { ...base, shopId, secretKey, configure, v3, create, paid, refund, heard, told, native };
  }

  function testAgainstSchema() {
    test("every answer and notification fits YooKassa's OpenAPI file", ({ skip }) => {
      skip(!OPENAPI_FILE, "SLUICE_YOOKASSA_OPENAPI does not name a copy of the file");
      const notifications = receivers.flatMap((receiver) => bodiesAt(receiver, "/v3/"));
      const faults = [
        ...calls.flatMap(answerFaultsOf),
        ...notifications.flatMap(({ event, object }) => objectFaultsOf(SCHEMAS[event.split(".")[0]], object)),
      ];
      expect([...new Set(faults)]).toEqual([]);
      expect(Math.min(calls.length, notifications.length)).toBeGreaterThan(0);
    });
  }

  return { join, calls, testAgainstSchema, open: async (options) => join(await gateway.shop(options?.shop), options) };
}
