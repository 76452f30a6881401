import { expect, onTestFinished } from "vitest";
import { parseXml } from "../../agent-protocol/xml/index.ts";
import { NO_FAULTS } from "../../sandbox/billpay/provider/payments.ts";
import { changeDeposit } from "../core/billpay/agents/index.ts";
import { balancesOf } from "../core/ledger/index.ts";
import { findAgentByCode } from "../core/merchants/parties/index.ts";
import { startReceiver } from "./receiver.ts";

export const DATE = "2007-10-12T12:00:00+0300";
export const ACCOUNTS = {
  good: "9132345678",
  unknown: "9130000000",
  refusedLater: "9130000001",
  answerLost: "9130000002",
};

let lastNumber = 20_000;

const post = (url, body) => fetch(url, { method: "POST", body: JSON.stringify(body) });

/** The sandbox's provider, as a tester uses it. Faults end with the test. */
export function providerOf({ sandboxUrl }) {
  return {
    faults(faults) {
      onTestFinished(() => post(`${sandboxUrl}/provider/faults`, NO_FAULTS));
      return post(`${sandboxUrl}/provider/faults`, { ...NO_FAULTS, ...faults });
    },
    setAccount: (account) => post(`${sandboxUrl}/provider/accounts`, account),
    texts: async (phone) =>
      (await (await fetch(`${sandboxUrl}/sms/messages`)).json()).filter((sms) => sms.phone === phone),
  };
}

/** An element as its attributes, with `says` for its named children and the element itself as `element`. */
export function flat(element) {
  const named = element.children.filter(({ attributes }) => "value" in attributes && "name" in attributes);
  const says = Object.fromEntries(named.map(({ attributes }) => [attributes.name, attributes.value]));
  return Object.defineProperty({ ...element.attributes, says }, "element", { value: element });
}

export const tag = (name, attributes, inner = "") =>
  `<${name}${Object.entries(attributes)
    .map(([key, value]) => (value === undefined ? "" : ` ${key}="${value}"`))
    .join("")}>${inner}</${name}>`;

export const attributes = (fields, name = "attribute") =>
  Object.entries(fields)
    .map(([key, value]) => tag(name, { name: key, value }))
    .join("");

/** An agent with a deposit and a receiver, in either protocol. `protocolSettingsFor` gives its protocol blocks. */
export async function createAgentParty(gateway, { deposit = 1000_00n, ...settings }, protocolSettingsFor) {
  const number = ++lastNumber;
  const code = `agent-${number}`;
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  async function configure(changes = {}) {
    const { point, block, ...own } = { ...settings, ...changes };
    const fields = { code, name: "ООО «Терминалы»", currency: "RUB", services: [1, 2, 3, 4, 5, 6], ...own };
    const result = await gateway.apply({
      agents: [
        { ...fields, ...protocolSettingsFor({ number, receiver, ...(point && { point }), ...(block && { block }) }) },
      ],
    });
    if (result.problems) throw new Error(JSON.stringify(result.problems));
    return result;
  }
  await configure();
  const party = await findAgentByCode(gateway.deps, code);
  const topUp = (amountMinor) => changeDeposit(gateway.deps, party, amountMinor, crypto.randomUUID());
  if (deposit > 0n) await topUp(deposit);
  return {
    ...{ number, code, receiver, configure, topUp, partyId: party.partyId },
    /** The provider's own record of this agent's payments. */
    atProvider: async () => (await (await fetch(`${gateway.sandboxUrl}/provider/book?agent=${code}`)).json()).payments,
    /** Every account that is not at zero. */
    ledger: async () =>
      Object.fromEntries(
        (await balancesOf(gateway.deps.db, party.partyId))
          .filter((row) => row.balanceMinor !== 0n)
          .map((row) => [row.account, Number(row.balanceMinor)]),
      ),
  };
}

/** An agent with one Pay-logic point, which logs in with a password and writes its XML by hand. */
export async function createAgent(gateway, options = {}) {
  const party = await createAgentParty(gateway, options, ({ number, receiver, point = {} }) => ({
    paylogic: [
      {
        point: number,
        login: "kiosks",
        password: "пароль",
        ...(typeof point === "function" ? point(receiver) : point),
      },
    ],
  }));
  const login = { "pay-logic-login": "kiosks", "pay-logic-password": Buffer.from("пароль").toString("latin1") };
  let lastId = 0;

  async function postRaw(body, headers = login, url = gateway.url) {
    const response = await fetch(`${url}/external/extended`, { method: "POST", body, headers });
    return { text: await response.text(), headers: response.headers, cause: response.headers.get("x-sluice-error") };
  }

  async function send(inner, url) {
    const { text, cause } = await postRaw(`<request point="${party.number}">${inner}</request>`, login, url);
    if (text.startsWith("<error>")) throw new Error(`${text} ${cause}`);
    return parseXml(Buffer.from(text)).root.children.map(flat);
  }

  const one = async (inner) => (await send(inner))[0];
  const payment = ({ inner, element = "payment", ...given } = {}) =>
    tag(
      element,
      { id: ++lastId, sum: 100_00, check: 1, service: 1, account: ACCOUNTS.good, date: DATE, ...given },
      inner,
    );
  const status = ({ id }) => one(`<status id="${id}"/>`);

  async function reaches(sent, wanted) {
    await expect.poll(() => status(sent)).toMatchObject(wanted);
    return status(sent);
  }

  return {
    ...{ ...party, login, postRaw, send, one, payment, status, reaches },
    /** The answer as it was written, without the `response` around it. */
    text: async (inner) =>
      (await postRaw(`<request point="${party.number}">${inner}</request>`)).text.replace(/<\/?response>/g, ""),
    pay: (given) => one(payment(given)),
    /** Pays, and waits for the final state. */
    paid: async (given) => reaches(await one(payment(given)), { final: "1" }),
    balance: async () =>
      Object.fromEntries(
        Object.entries((await one("<balance/>")).element.attributes).map(([name, sum]) => [name, Number(sum)]),
      ),
  };
}
