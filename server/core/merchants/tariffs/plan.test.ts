import { expect, test } from "vitest";
import { DAY_MS } from "../../../platform/clock.ts";
import { signedIn } from "../../../testing/cabinet.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { tariffAt } from "./index.ts";

const gateway = useGateway();
const start = Date.now();
const day = (number) => new Date(start + number * DAY_MS).toISOString();
let lastCode = 0;

/** An entry is a percentage, with the day on which it begins if it has one. */
function newTariff() {
  const code = `tariff-${++lastCode}`;
  const entryOf = ([percent, on, more]) => ({ code, percent, ...(on && { effectiveFrom: day(on) }), ...more });
  const percentOn = async (on) => (await tariffAt(gateway.deps, code, new Date(day(on)))).terms.percent;
  return {
    code,
    apply: (...entries) => gateway.apply({ tariffs: entries.map(entryOf) }),
    percents: () => Promise.all([5, 15, 25, 35].map(percentOn)).then((all) => all.join(" ")),
  };
}

// biome-ignore format: a table reads by its columns
test.each([
  ["moves it later",             [["4"], ["10", 20]],              "4 4 10 10"],
  ["moves it sooner",            [["4"], ["10", 2]],               "10 10 10 10"],
  ["moves it, with other terms", [["4"], ["11", 20]],              "4 4 11 11"],
  ["moves it, listed alone",     [["10", 20]],                     "4 4 10 10"],
  ["adds another",               [["11", 20]],                     "4 10 11 11"],
  ["changes its terms",          [["11", 10]],                     "4 11 11 11"],
  ["changes only the present",   [["5"]],                          "5 10 10 10"],
  ["withdraws it",               [["0", 10, { withdrawn: true }]], "4 4 4 4"],
])("with a version set for day 10, a file that %s", async (_, entries, percents) => {
  const tariff = newTariff();
  await tariff.apply(["4"], ["10", 10]);
  expect(await tariff.apply(...entries)).not.toHaveProperty("problems");
  expect(await tariff.percents()).toBe(percents);
  expect((await tariff.apply(...entries)).changes).toEqual([]);
});

test("the same terms may come back after others, and a withdrawn date may be used again", async () => {
  const tariff = newTariff();
  for (const entry of [["4"], ["1", 10], ["4", 20], ["1", 30]]) await tariff.apply(entry);
  expect(await tariff.percents()).toBe("4 1 4 1");
  await tariff.apply(["0", 20, { withdrawn: true }]);
  expect(await tariff.percents()).toBe("4 1 1 1");
  await tariff.apply(["6", 20]);
  expect(await tariff.percents()).toBe("4 1 6 1");
});

test("what can have no effect is refused, and mere history is skipped with a warning", async () => {
  const tariff = newTariff();
  await tariff.apply(["4"], ["10", -5]);
  const refusal = (message) => ({
    problems: [{ path: "tariffs[0].effectiveFrom", message: expect.stringMatching(message) }],
  });
  expect(await tariff.apply(["3", -10])).toEqual(refusal(/^has no effect/));
  expect(await tariff.apply(["4", -10])).toEqual(refusal(/^has no effect/));
  expect(await tariff.apply(["0", -5, { withdrawn: true }])).toEqual(refusal(/^has come/));
  expect(await tariff.apply(["0", 7, { withdrawn: true }])).toEqual(refusal(/^is not the date/));
  expect(await tariff.apply(["3", -10], ["10", -5])).toMatchObject({
    changes: [],
    warnings: [{ path: "tariffs[0].effectiveFrom" }],
  });
  expect(await tariff.percents()).toBe("10 10 10 10");
  await tariff.apply(["3", -2]);
  expect(await tariff.percents()).toBe("3 3 3 3");
});

test("in the cabinet an edit takes the scheduled version's place, and no payment pays a withdrawn fee", async () => {
  const [shop, operator] = [await gateway.shop({ tariff: { percent: "4" } }), await signedIn(gateway, "operator")];
  const code = `t${shop.credentials.merchant}`;
  const listed = async () => (await operator("GET /settings/tariffs")).entries.filter((each) => each.code === code);
  async function editFirst(change) {
    const { entries, versions } = await operator("GET /settings/tariffs");
    const place = entries.findIndex((each) => each.code === code);
    const body = { isNew: false, value: { ...entries[place], ...change } };
    expect(await operator("POST /settings/tariffs", body, { "if-match": versions[place] })).toMatchObject({
      http: 200,
    });
  }
  await editFirst({ percent: "10", effectiveFrom: day(1) });
  await editFirst({ percent: "11", effectiveFrom: day(2) });
  expect(await listed()).toMatchObject([{ percent: "11", effectiveFrom: day(2) }, { percent: "4" }]);
  await editFirst({ percent: "12" });
  expect(await listed()).toMatchObject([{ percent: "12", effectiveFrom: day(2) }, { percent: "4" }]);
  await editFirst({ withdrawn: true });
  expect(await listed()).toMatchObject([{ percent: "4" }]);
  gateway.clock.advance(3 * DAY_MS);
  await shop.paid({ amount: 1000_00 });
  expect((await shop.balance()).amount).toBe(960_00);
});
