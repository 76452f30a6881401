import { Agent } from "undici";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { forwardTo, openHttpWire } from "../../../../chaos/wires/http-wire.ts";
import { schemaFaultsOf } from "../../../../sandbox/acquirers/yookassa/testing/openapi.ts";
import { yookassaOf } from "../../../../sandbox/acquirers/yookassa/testing.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { openPage } from "../../../testing/payer.ts";
import { bankSettings, openBank } from "../banks.ts";

const jsonIn = (body) => (/^{/.test(`${body}`) ? JSON.parse(body) : undefined);

/**
 * A gateway whose shops each have an account of their own at the twin. All that passes between the two is kept in `calls`, and is
 * held to YooKassa's OpenAPI file if SLUICE_YOOKASSA_OPENAPI names it.
 */
export function useYookassa() {
  const dispatcher = new Agent();
  const [owned, calls, twin] = [[], [], {}];
  afterAll(async () => {
    await Promise.all([dispatcher.destroy(), ...owned.map((part) => part.close())]);
    expect(schemaFaultsOf(calls)).toEqual([]);
  });
  const gateway = useGateway();
  const toSandbox = forwardTo(() => gateway.sandboxUrl, dispatcher);
  let wire = null;

  async function toTwin(message) {
    const { method, path, headers, body } = message;
    const answer = await toSandbox(message);
    calls.push({
      ...{ method, path: path.replace("/yookassa/v3", ""), key: headers["idempotence-key"], request: jsonIn(body) },
      ...{
        shopId: atob(headers.authorization.slice(6)).split(":")[0],
        status: answer.status,
        answer: jsonIn(answer.body),
      },
    });
    return answer;
  }

  beforeAll(async () => {
    Object.assign(twin, yookassaOf(gateway.sandboxUrl));
    wire = await openHttpWire(toTwin);
    owned.push(wire);
  });
  afterEach(() => Promise.all([twin.faults({}), twin.setClock(gateway.clock.now())]));

  /** Lets the gateway's time pass, so that what is due is done, until `read` gives what is expected. */
  const eventually = (read) =>
    expect.poll(
      () => {
        gateway.clock.advance(1000);
        gateway.deps.recovery.wake();
        return read();
      },
      { interval: 30, timeout: 20_000 },
    );

  /** Both clocks move. */
  async function skip(ms) {
    await twin.setClock(gateway.clock.now().getTime() + ms);
    gateway.clock.advance(ms);
  }

  /** Opens the account on this node, in place of any by that name, as a restart with those settings would. */
  function install(settings) {
    const account = openBank(gateway.deps, bankSettings(gateway.folder).parse(settings));
    const { acquirers } = gateway.deps;
    const place = acquirers.findIndex(({ name }) => name === account.name);
    acquirers[place < 0 ? acquirers.length : place] = account;
    owned.push(account);
    return account;
  }

  /** With `hasRegister`, the shop sends its receipts through YooKassa. With `hasService`, YooKassa registers them itself. */
  async function shopAt({ hasRegister, hasService, terminal, tariff, ...changes } = {}) {
    const shopId = `${hasService ? 55 : hasRegister ? 54 : 10}${owned.length}`;
    const settings = { ...(await twin.link(shopId)), name: `yk-${shopId}`, url: `${wire.url}/yookassa/v3`, ...changes };
    const [account, callbackUrl] = [install(settings), `${gateway.url}/acquirers/${settings.name}/callback`];
    await twin.notifyAt(shopId, callbackUrl);
    const routing = [{ acquirers: [settings.name] }];
    const shop = await gateway.shop({ ...(tariff && { tariff }), terminal: { routing, ...terminal } });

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
      ...{ ...shop, account, order },
      reopen: (more) => install({ ...settings, ...more }),
      async paid(fields, number) {
        const payment = await order(fields);
        await twin.payByCard(await payment.link(), number);
        return payment;
      },
      /** Posts a notification, as anybody can. It gives the HTTP status. */
      notify: async (body) => (await fetch(callbackUrl, { method: "POST", body: JSON.stringify(body) })).status,
      /** The twin's own records of this shop's payments, and their totals. */
      atBank: async () => (await twin.book({ shopId })).payments,
      totals: async () => (await twin.book({ shopId })).totals.RUB,
      /** This shop's calls that begin so, as in `POST /refunds`. */
      sent: (start) =>
        calls.filter((call) => call.shopId === shopId && `${call.method} ${call.path}`.startsWith(start)),
      documents: () => gateway.sql`select * from documents where party_id = ${shop.partyId} order by number`,
      invoices: () => gateway.sql`select * from invoices where party_id = ${shop.partyId} order by created_at`,
    };
  }

  return { gateway, twin, shopAt, eventually, skip };
}
