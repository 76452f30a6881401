// What three shares cost a charge, and what ten times as many sellers cost the close of a day.
import { withSession } from "../../server/platform/db/connect.ts";
import { withTeardown } from "../../server/platform/jobs/teardown.ts";
import { CLIENTS, drive, until } from "../load.ts";
import { compare, figuresOf, HEADING, median, shown, verdict } from "../report.ts";
import { send } from "../rig/http.ts";
import { type Marketplace, openMarketplace } from "../workloads/platform.ts";
import { inTurn } from "../workloads/shops.ts";
import { alternate, audit, type Bench, openGateway, type Part } from "./part.ts";

const SELLERS_UNDER_LOAD = 1000;
const MOST_SHARES = 100;
const MOST_CLOSE_RATIO = 12;
/** Long enough for the demo product's wait for enrolment, with a weekend in it. */
const MOST_CLOSES = 8;

async function openWithSellers(bench: Bench, market: Marketplace, name: string, count: number) {
  const gateway = await openGateway(bench, name);
  await bench.site.apply(gateway.databaseUrl, { merchants: [market.merchant] });
  const [sellers, mandateId] = [[] as string[], await market.subscribe(gateway.url)];
  let begun = 0;
  async function client(): Promise<void> {
    while (begun++ < count) sellers.push(await market.addSeller(gateway.url));
  }
  await Promise.all(Array.from({ length: CLIENTS }, client));
  const isSettled = async (): Promise<boolean> =>
    market.isNotified() && (await gateway.sql`select from transfers_in_transit limit 1`).length === 0;
  return {
    ...gateway,
    sellers,
    isSettled,
    charge: (ids: readonly string[]) => market.charge(gateway.url, mandateId, ids),
  };
}

async function compareCharges(bench: Bench, market: Marketplace): Promise<string[]> {
  const gateway = await openWithSellers(bench, market, "shares", Math.min(SELLERS_UNDER_LOAD, bench.sizes.sellers));
  const next = inTurn(gateway.sellers);
  const charging = (shares: number) => (seconds: number) =>
    drive({
      seconds,
      operation: () => gateway.charge(Array.from({ length: shares }, next)),
      isSettled: gateway.isSettled,
    });
  const rounds = await alternate({ ...bench, only: /./ }, { plain: charging(0), "three shares": charging(3) });
  await gateway.stop();
  return [
    ...HEADING,
    figuresOf("plain: a mandate's charge on `/v1`, to its webhook", rounds.plain ?? []),
    ...compare(rounds, {
      title: "The same with three shares, to the sellers' ledgers",
      workload: "three shares",
      baseline: "plain",
      target: 0.6,
    }),
  ];
}

/** A database in which each of that many sellers has had a share today. */
async function storeSellers(bench: Bench, market: Marketplace, name: string, count: number): Promise<string> {
  console.error(`Storing ${count} sellers…`);
  const gateway = await openWithSellers(bench, market, name, count);
  for (let first = 0; first < count; first += MOST_SHARES)
    await gateway.charge(gateway.sellers.slice(first, first + MOST_SHARES));
  await until(gateway.isSettled, 100);
  await gateway.sql`vacuum analyze`;
  await gateway.stop();
  return name;
}

/** Closes days on a copy until every seller has been paid. So it times the close that books them, and the one that pays them. */
async function closeUntilPaid(
  { site }: Bench,
  template: string,
  count: number,
): Promise<{ seconds: number; url: string }> {
  await site.admin`drop database if exists closing with (force)`;
  const url = await site.createDatabase("closing", template);
  const times: number[] = [];
  const paid = (): Promise<number> =>
    withSession(url, async (sql) => (await sql`select count(*)::int from bank_payouts`)[0]?.count);
  while ((await paid()) < count) {
    if (times.length === MOST_CLOSES) throw new Error("the closes did not pay every seller");
    const startedMs = performance.now();
    await site.command(url, ["day", "close"]).ended;
    times.push((performance.now() - startedMs) / 1000);
  }
  console.error(`closing ${template}, ${times.map(shown).join(", ")} s`);
  return { seconds: Math.max(...times), url };
}

async function compareCloses(bench: Bench, market: Marketplace): Promise<string[]> {
  const [many, few] = [bench.sizes.sellers, bench.sizes.sellers / 10];
  const stores = [
    await storeSellers(bench, market, "few_sellers", few),
    await storeSellers(bench, market, "many_sellers", many),
  ] as const;
  // Each round closes the same day again, so its presentments must not reach the sandbox's clearing house.
  await send(`${bench.site.sandboxUrl}/clearing/faults`, JSON.stringify({ offline: true }));
  const closes = [];
  for (let turn = 0; turn < bench.sizes.rounds; turn++)
    closes.push({
      large: await closeUntilPaid(bench, stores[1], many),
      small: await closeUntilPaid(bench, stores[0], few),
    });
  const ratio = median(closes.map(({ small, large }) => large.seconds / small.seconds));
  const [small, large] = [
    median(closes.map((each) => each.small.seconds)),
    median(closes.map((each) => each.large.seconds)),
  ];
  const audited = await audit(bench, closes.at(-1)?.small.url ?? "");
  await bench.site.admin`drop database closing with (force)`;
  return [
    `The longest close took ${shown(small)} s with ${shown(few)} sellers and ${shown(large)} s with ${shown(many)}: ${shown(ratio)} times, of at most ${MOST_CLOSE_RATIO}: ${verdict(ratio <= MOST_CLOSE_RATIO)}.`,
    audited,
  ];
}

export const marketplace: Part = async (bench) => {
  const { lines, close } = await withTeardown(async (teardown) => {
    const market = await openMarketplace(teardown);
    const charges = bench.only.test("shares") ? await compareCharges(bench, market) : [];
    return { lines: [...charges, "", ...(bench.only.test("close") ? await compareCloses(bench, market) : [])] };
  });
  await close();
  return lines;
};
