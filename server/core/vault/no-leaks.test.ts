import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, CVC } from "../../testing/payer.ts";
import { cardOf, newCard } from "./index.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "1000" });

/** Every way through the checkout, good and bad, with attempts left standing at each step. */
async function runEveryFlow(shop) {
  const flows = Object.values(CARDS).map(async (card) => {
    const order = await shop.order({ userid: "user", recurrent: "true" });
    if ((await order.enter(card, { remember: true })).name === "method" && card !== CARDS.silentMethod)
      await order.runMethod();
    if (order.step.name === "challenge") await order.answerChallenge("123456");
    if (card !== CARDS.mirChallenge) await order.poll();
    return order;
  });
  const [, , , , , waiting] = await Promise.all(flows);
  for (const { id, paymentId } of (await shop.api("GET /mandates")).data) {
    await shop.api(`POST /mandates/${id}/charges`, { amount: 100 }, { "idempotency-key": id });
    await shop.api(`POST /payments/${paymentId}/refunds`, { amount: 100 });
  }
  await waiting.poll({ sealedCvc: undefined, cvc: `${CVC}${CVC}` });
  await waiting.newTab().enter(CARDS.visa, { holder: CARDS.visa });
  await fetch(`${waiting.url}/card`, { method: "POST", body: `{"card":{"number":"${CARDS.visa}","cvc":"${CVC}"` });
  gateway.deps.log.error({ err: new Error(`a library quotes ${CARDS.visa}`) }, "failure");
  // The refund to the card whose credits are final can only wait for the operator.
  const unfinished = () => gateway.sql`select from documents where state in ('pending', 'unknown') and concern is null`;
  await expect.poll(unfinished).toHaveLength(0);
}

async function everyTable() {
  const tables = await gateway.sql`select format('%I.%I', schemaname, tablename) as name from pg_tables
    where schemaname not in ('pg_catalog', 'information_schema')`;
  const rows = await Promise.all(
    tables.map(({ name }) => gateway.sql.unsafe(`select to_jsonb(t)::text as row from ${name} t`)),
  );
  return rows.flat().map(({ row }) => row);
}

test("after every flow, no table, log line or sandbox book holds a card number, a CVC or a terminal's key", async () => {
  const shop = await gateway.shop();
  await runEveryFlow(shop);
  const book = await readFile(join(gateway.folder, "sandbox", "issuer-book.jsonl"), "utf8");
  const everything = [...(await everyTable()), ...gateway.logLines, book].join("\n");
  expect(everything).toContain("411111******1111");
  expect(everything).toContain("document concluded");
  for (const secret of [
    ...Object.values(CARDS),
    shop.credentials.key,
    shop.secretKey,
    shop.webhookSecret,
    shop.sharedSecret,
    gateway.environment.SLUICE_MASTER_KEY,
  ]) {
    for (const encoding of ["utf8", "hex", "base64url"])
      expect(everything).not.toContain(Buffer.from(secret).toString(encoding));
  }
  // Three digits turn up by chance inside ids and times, so the CVC is sought as a value and in its ISO 8583 subfield.
  expect(everything).not.toMatch(new RegExp(`["']${CVC}\\\\?["']|CV03${CVC}|cvc\\W+\\d|eyJhbGciOiJkaXI`, "i"));
  for (const { party_id, id } of await gateway.sql`select party_id, id from cards`) {
    expect(Object.keys((await cardOf(gateway.deps, { partyId: party_id, cardId: id })).reveal())).toEqual([
      "number",
      "expiryMonth",
      "expiryYear",
    ]);
  }
});

test("a card in hand prints as its mask", () => {
  const { card } = newCard(gateway.deps, 1, { number: CARDS.visa, expiryMonth: 1, expiryYear: 2040 });
  expect(inspect(card, { depth: null }) + JSON.stringify(card)).not.toContain(CARDS.visa);
});

test("a sealed card that is copied to another row does not open", async () => {
  const made = [1, 2].map((partyId) =>
    newCard(gateway.deps, partyId, { number: CARDS.mir, expiryMonth: 1, expiryYear: 2040 }),
  );
  await gateway.deps.db.commit(made.map(({ stored }) => stored));
  const [first, second] = made.map(({ card }) => card);
  const [{ sealed }] = await gateway.sql`select sealed from cards where id = ${first.id}`;
  await gateway.sql`update cards set sealed = ${sealed} where id = ${second.id}`;
  expect(first.fingerprint).toEqual(second.fingerprint);
  await expect(cardOf(gateway.deps, { partyId: 2, cardId: second.id })).rejects.toThrow("authenticate");
});
