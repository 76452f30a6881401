import { expect, onTestFinished, test, vi } from "vitest";
import { readSettings } from "../platform/config/settings.ts";
import { signedIn } from "../testing/cabinet.ts";
import { useGateway } from "../testing/gateway.ts";
import { fillHistory } from "./demo-history.ts";

const gateway = useGateway();

test("the demo history is paid, closed and settled through the real flows, and is added only once", async () => {
  const said = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => said.mockRestore());
  const fill = () => fillHistory(readSettings(gateway.environment), { days: 2 });
  await gateway.restart(() => fill().then(fill));
  expect(said.mock.calls.flat()).toEqual([
    expect.stringContaining("Filling"),
    expect.stringContaining("no history was added"),
  ]);
  const operator = await signedIn(gateway, "operator");
  const parties = (await operator("GET /parties")).data;
  const [shop, agent] = ["900100", "demo-agent"].map((code) => parties.find((party) => party.code === code));
  const { days } = await operator(`GET /parties/${shop.id}/overview?days=7`);
  expect(days.map(({ approved }) => approved > 0)).toEqual([false, false, false, false, true, true, true]);
  expect((await operator(`GET /parties/${shop.id}/registers`)).data).toHaveLength(2);
  expect(
    (await operator(`GET /parties/${shop.id}/payments?status=succeeded`)).data.map(({ source }) => source),
  ).toContain("sbp");
  expect((await operator(`GET /parties/${agent.id}/bill-payments`)).data.length).toBeGreaterThan(6);
  const filled = ["subscriptions", "instalment-plans", "fiscal-receipts", "prepayments", "payment-links", "mandates"];
  for (const list of [...filled, "sellers", "api-keys", "webhook-endpoints", "updater-registrations"])
    expect((await operator(`GET /parties/${shop.id}/${list}`)).data, list).not.toEqual([]);
  const batches = (await operator("GET /batches")).data;
  expect(batches.filter(({ isLate }) => isLate)).toEqual([]);
  expect(await gateway.sql`select from documents where kind = 'stray'`).toHaveLength(0);
  const rowsOf = async (list) => (await operator(`GET /${list}`)).data;
  expect(await rowsOf("mismatches")).toMatchObject([{ kind: "unknown", reference: "700000000417" }]);
  expect(await rowsOf("application-files")).toMatchObject([{ state: "partly-loaded", posted: 2, total: 4 }]);
  expect((await rowsOf("corrections")).map(({ state }) => state)).toEqual(["pending", "approved"]);
  expect((await rowsOf("stop-list")).map(({ kind }) => kind).sort()).toEqual(["account", "card"]);
  expect(await rowsOf("bank-statements")).toHaveLength(3);
  const paid = batches.filter(({ stage }) => stage === "paid");
  expect((await rowsOf("bank-lines")).map(({ state, kind }) => (state === "matched" ? kind : state)).sort()).toEqual(
    [
      "bank-fee",
      "deposit",
      "dismissed",
      "unmatched",
      ...paid.flatMap(({ counts }) => Array(counts.paid).fill("payout")),
    ].sort(),
  );
  expect((await operator("GET /attention")).counts).toMatchObject({ "unmatched-line": 1, "pending-correction": 1 });
  await expect
    .poll(() => rowsOf(`parties/${shop.id}/account-updates`), { timeout: 15_000 })
    .toMatchObject([{ status: "completed", results: { A: 1, E: 1, C: 1, V: 2 } }]);
});
