import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { NO_FAULTS } from "./faults.ts";
import { tbankLink } from "./terminals.ts";

const post = (url, body) => fetch(url, { method: "POST", body: JSON.stringify(body) });
const postForm = (url, fields) => fetch(url, { method: "POST", body: new URLSearchParams(fields), redirect: "manual" });

/** A terminal's entry for the links file, less its name. `folder` is the sandbox's own. */
export const tbankLinkIn = async (folder, origin, terminal) =>
  tbankLink(JSON.parse(await readFile(join(folder, "keys.json"), "utf8")), origin, terminal);

/** The twin, as a payer and a tester use it. */
export function tbankOf(sandboxUrl) {
  const url = `${sandboxUrl}/tbank`;
  /** It may be narrowed by `terminal`, `paymentId`, `orderId` or `code`. */
  const book = async (query = {}) => (await fetch(`${url}/book?${new URLSearchParams(query)}`)).json();
  return {
    book,
    /** The bank's own record of the payment with this link or page. */
    record: async (payload) => (await book({ code: /[A-Z\d]{32}/.exec(payload)[0] })).payments[0],
    /** Types a card on the bank's page, and then each code of its challenge. It gives the last answer, and follows no redirect. */
    async payByCard(pageUrl, number = "4111111111111111", { codes = ["123456"], expiry = "12/40" } = {}) {
      await (await fetch(pageUrl)).text();
      let answer = await postForm(pageUrl, { number, expiry, cvc: "739" });
      for (const code of codes)
        if ((await answer.clone().text()).includes("one-time-code"))
          answer = await postForm(pageUrl.replace("/pay/", "/acs/code/"), { code });
      return answer;
    },
    /** Pays an SBP or wallet link: `{amount}` with another sum, `{refuse: true}` not at all. It gives the HTTP status. */
    pay: async (payload, choice) => (await post(`${sandboxUrl}/bank/pay`, { payload, ...choice })).status,
    /** `operation` is confirm, refund or chargeback. */
    inCabinet: async (paymentId, operation, amount) =>
      (await post(`${url}/cabinet`, { paymentId, operation, amount })).status,
    /** Switches these on, and all others off. */
    faults: (faults) => post(`${url}/faults`, { ...NO_FAULTS, ...faults }),
  };
}
