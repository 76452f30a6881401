import { expect, test } from "vitest";
import { acceptPayments } from "../../../server/core/billpay/bills/index.ts";
import { findAgentByCode } from "../../../server/core/merchants/parties/index.ts";
import { useGateway } from "../../../server/testing/gateway.ts";

const gateway = useGateway();

/** The heading and the rows of a visit's page. */
async function payInCash(accounts) {
  const body = new URLSearchParams([...accounts.map((account) => ["account", account]), ["amount", "300.00"]]);
  const { url } = await fetch(`${gateway.sandboxUrl}/kiosk`, { method: "POST", body });
  return async () => {
    const page = await (await fetch(url)).text();
    const parts = [/<h2>.*?<\/h2>/.exec(page)[0], ...page.match(/<tr>.*?<\/tr>/g)];
    return parts.map((part) => part.replace(/<.*?>/g, " ").replace(/\s+/g, " ").trim());
  };
}

test("when one phone fails its check, the page says which, and that the other was not sent", async () => {
  const shown = await payInCash(["9131110001", "9130000000"]);
  expect(await shown()).toEqual(["Refused", "9131110001 Not sent", expect.stringMatching(/^9130000000 Refused: ./)]);
});

test("when the deposit covers one phone of two, the page gives the result of each", async () => {
  const agent = await findAgentByCode(gateway.deps, "demo-agent");
  const spent = {
    service: 1,
    account: "9131110000",
    fields: [],
    source: "CASH",
    takenAt: new Date(),
    commissionMinor: 0n,
  };
  // They leave 400.00 of its overdraft.
  const packet = Array.from({ length: 68 }, (_, index) => ({
    ...spent,
    reference: String(index),
    amountMinor: 14_700_00n,
  }));
  await acceptPayments(gateway.deps, { agent, protocol: "test", series: "test", point: "test" }, packet);
  const shown = await payInCash(["9131110001", "9131110002"]);
  await expect
    .poll(shown)
    .toEqual([
      "Partly refused",
      "Payment 69, 9131110001 Credited (7)",
      expect.stringMatching(/^9131110002 Refused: ./),
    ]);
});
