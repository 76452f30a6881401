import { bankDriver } from "../conformance/testing/bank-driver.ts";
import { describeConformance } from "../conformance/testing/index.ts";
import { openRbs, rbsSettings } from "./index.ts";
import { checksumOf } from "./signature.ts";
import { payAtBank } from "./testing.ts";

const name = "under-test";
const read = async ({ sandboxUrl }, path) => (await fetch(`${sandboxUrl}/rbs/${path}`)).json();
const least = {
  name,
  type: "rbs",
  url: "http://127.0.0.1/payment/rest",
  userName: "a",
  password: "b",
  methods: ["card", "sbp", "sberpay"],
};

describeConformance(
  bankDriver({
    name,
    // It needs no client to say what it can do.
    capabilities: openRbs({}, undefined, rbsSettings(".").parse(least)).capabilities,
    linkOf: (gateway) => read(gateway, `links/rbs?name=${name}`),
    referenceOf({ path, body }) {
      const form = new URLSearchParams(String(body));
      const acts = /\/(register|registerPreAuth|paymentOrderBinding|deposit|reverse|refund)\.do$/.test(path);
      return acts ? (form.get("orderNumber") ?? form.get("orderId") ?? form.get("mdOrder")) : undefined;
    },
    payInvoice: (_, payload) => payAtBank(payload),
    // The gateway closes a cancelled order at this bank, so what has to go back is another sum than was asked.
    payUnwanted: async (gateway, { page }) =>
      gateway.bank.pay((await page.choose("sbp")).invoice.payload, { amount: 99_00 }),
    async totalsOf(gateway, prefix) {
      const { charged, held } = (await read(gateway, `book?userName=rbs.${name}&orderNumber=${prefix}`)).totals.RUB;
      return { net: charged, held };
    },
    /** Unsigned, signed with another key, and with the checksum of another payment's callback. */
    async forgeCallbacks(gateway, payload, genuine) {
      const mdOrder = new URL(payload).searchParams.get("mdOrder");
      const { orderNumber } = (await read(gateway, "book")).orders.find(({ orderId }) => orderId === mdOrder);
      const [path, query] = genuine.path.split("?");
      const { checksum, ...fields } = { ...Object.fromEntries(new URLSearchParams(query)), mdOrder, orderNumber };
      const withAnotherKey = checksumOf("another key", Object.entries(fields)).toString("hex");
      return [{}, { checksum: withAnotherKey }, { checksum }].map((signature) => ({
        ...genuine,
        path: `${path}?${new URLSearchParams({ ...fields, ...signature })}`,
      }));
    },
  }),
);
