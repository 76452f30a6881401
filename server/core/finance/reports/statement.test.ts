import { expect, test } from "vitest";
import { backOfficeOf, rowsOf } from "../../../testing/back-office.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { contractOf } from "../../merchants/parties/index.ts";
import { statementFile } from "./index.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);

async function statementOf({ partyId }, from, to) {
  const period = { from: `2035-01-${from}`, to: `2035-01-${to}` };
  return rowsOf(statementFile(gateway.deps, await contractOf(gateway.deps, partyId), period));
}
const inShort = (rows) => rows.map(({ day, type, balance }) => `${day.slice(8)} ${type} ${balance}`);

test("a statement covers days that have not closed, as it will once they have, and says which is still open", async () => {
  const shop = await gateway.shop();
  for (const day of ["01", "02", "03"]) {
    office.goTo(`2035-01-${day}T12:00`);
    await shop.paid();
  }
  for (const closes of [0, 1, 1]) {
    if (closes > 0) await office.close();
    const [all, middle, today] = [
      await statementOf(shop, "01", "31"),
      await statementOf(shop, "02", "02"),
      await statementOf(shop, "03", "03"),
    ];
    expect([all, middle, today].map(inShort)).toEqual([
      ["01 opening-balance 0.00", "01 sale 98.00", "02 sale 196.00", "03 sale 294.00", "03 closing-balance 294.00"],
      ["02 opening-balance 98.00", "02 sale 196.00", "02 closing-balance 196.00"],
      ["03 opening-balance 196.00", "03 sale 294.00", "03 closing-balance 294.00"],
    ]);
    expect([middle.at(-1), today.at(-1)]).toMatchObject([
      { reference: "", time: "" },
      { reference: "day still open", time: expect.stringMatching(/^2035-01-03 12:/) },
    ]);
  }
});

test("what goes into the reserve and comes out of it has a line, and stays in the balance", async () => {
  const shop = await gateway.shop({ product: { reserve: { percent: "5", days: 2 } } });
  await shop.paid({ amount: 1000_00 });
  await office.night();
  await shop.paid();
  await office.night();
  expect(await statementOf(shop, "03", "05")).toMatchObject([
    { type: "opening-balance" },
    { type: "sale", fee: "20.00", balance: "980.00" },
    { type: "reserve", description: "Kept in the reserve: 50.00 RUB", net: "0.00", balance: "980.00" },
    { type: "sale", balance: "1078.00" },
    { type: "reserve", description: "Kept in the reserve: 5.00 RUB" },
    { type: "reserve-release", description: "Released from the reserve: 50.00 RUB", day: "2035-01-05" },
    { type: "reserve-balance", description: "Of the balance, in the reserve: 5.00 RUB" },
    { type: "closing-balance", amount: "1100.00", fee: "22.00", balance: "1078.00" },
  ]);
  expect((await statementOf(shop, "04", "04")).at(-2).description).toBe("Of the balance, in the reserve: 55.00 RUB");
});
