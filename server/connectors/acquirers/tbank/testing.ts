import { join } from "node:path";
import { Agent } from "undici";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { forwardTo, openHttpWire } from "../../../../chaos/wires/http-wire.ts";
import { schemaFaultsOf } from "../../../../sandbox/acquirers/tbank/testing/openapi.ts";
import { tbankLinkIn, tbankOf } from "../../../../sandbox/acquirers/tbank/testing.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { openPage } from "../../../testing/payer.ts";

const fieldsOf = ({ headers, body }) =>
  headers["content-type"]?.includes("json") ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(`${body}`));

/**
 * A gateway with these accounts at the twin: for each name, its `terminal` and any settings to change. All that passes between
 * them is kept in `calls`, and is held to the bank's OpenAPI file if SLUICE_TBANK_OPENAPI names it.
 */
export function useTbank(accounts) {
  const dispatcher = new Agent();
  const [wires, calls, links] = [[], [], {}];
  afterAll(async () => {
    await Promise.all([dispatcher.destroy(), ...wires.map((wire) => wire.close())]);
    expect(schemaFaultsOf(calls)).toEqual([]);
  });
  const gateway = useGateway();
  const toSandbox = forwardTo(() => gateway.sandboxUrl, dispatcher);
  const twin = {};
  const rig = { gateway, twin, links, calls, intercept: undefined };

  async function toBank(message) {
    const call = { path: message.path.replace("/tbank", ""), request: fieldsOf(message) };
    const method = call.path.split("/").at(-1);
    await rig.intercept?.(method, call.request);
    const answer = await toSandbox(message);
    calls.push({ ...call, method, answer: answer.status === 200 ? JSON.parse(answer.body) : undefined });
    return answer;
  }

  async function withAccounts(message) {
    const setup = JSON.parse((await toSandbox(message)).body);
    setup.links.acquirers = [...(setup.links.acquirers ?? []), ...Object.values(links)];
    return { status: 200, body: JSON.stringify(setup) };
  }

  beforeAll(async () => {
    Object.assign(twin, tbankOf(gateway.sandboxUrl));
    wires.push(await openHttpWire(toBank), await openHttpWire(withAccounts));
    for (const [name, { terminal, ...changes }] of Object.entries(accounts))
      links[name] = {
        name,
        ...(await tbankLinkIn(join(gateway.folder, "sandbox"), wires[0].url, terminal)),
        ...changes,
      };
    gateway.environment.SLUICE_SANDBOX_URL = wires[1].url;
    await gateway.restart();
  });
  afterEach(() => {
    rig.intercept = undefined;
    return twin.faults({});
  });

  /** Lets the gateway's time pass, so that what is due is done, until `read` gives what is expected. */
  const eventually = (read) =>
    expect.poll(
      () => {
        gateway.clock.advance(1000);
        gateway.deps.recovery.wake();
        return read();
      },
      { interval: 50, timeout: 20_000 },
    );

  async function shopAt(name, { terminal, ...options } = {}) {
    const shop = await gateway.shop({ ...options, terminal: { routing: [{ acquirers: [name] }], ...terminal } });
    const book = () => twin.book({ orderId: `${shop.partyId}-` });
    async function order(fields) {
      const created = await shop.api("POST /payments", { amount: 100_00, ...fields });
      if (!created.checkoutUrl) throw new Error(JSON.stringify(created));
      const [page, get] = [openPage(created.checkoutUrl), () => shop.api(`GET /payments/${created.id}`)];
      return {
        ...{ id: created.id, page, get },
        link: async (source = "card") => (await page.choose(source)).invoice.payload,
        do: (action, body) => shop.api(`POST /payments/${created.id}/${action}`, body),
        becomes: (expected) => eventually(get).toMatchObject(expected),
      };
    }
    return {
      ...{ ...shop, order },
      async paid(fields, number) {
        const payment = await order(fields);
        await twin.payByCard(await payment.link(), number);
        return payment;
      },
      async paidBySbp(fields) {
        const payment = await order(fields);
        await twin.pay(await payment.link("sbp"));
        return payment;
      },
      /** The twin's own records of this shop's payments, and their totals. */
      atBank: async () => (await book()).payments,
      totals: async () => (await book()).totals.RUB,
      /** What the connector has asked of this method for this shop. */
      async sent(method) {
        const ids = (await book()).payments.map(({ id }) => String(id));
        const isOurs = ({ OrderId, PaymentId }) =>
          OrderId?.startsWith(`${shop.partyId}-`) || ids.includes(`${PaymentId}`);
        return calls.filter((call) => call.method === method && isOurs(call.request)).map(({ request }) => request);
      },
    };
  }

  const acquirer = (name) => gateway.deps.acquirers.find((each) => each.name === name);
  return Object.assign(rig, { shopAt, eventually, acquirer });
}
