import { readdirSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sluice } from "../../e2e/support/sluice-process.ts";
import { packageRoot } from "../platform/package-root.ts";
import { backOfficeOf, PAID_DAILY } from "../testing/back-office.ts";
import { useGateway } from "../testing/gateway.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);
const run = (line, ...more) => sluice([...line.split(" "), ...more], { cwd: gateway.folder, env: gateway.environment });
const example = (name) => join(packageRoot, "examples", name);

test("an operator's day: close, files, a returned payout, a released hold and the reports", async () => {
  const [head] = gateway.setup.parties.institutions;
  await gateway.apply({ institutions: [{ ...head, calendar: { weekend: [] } }] });
  const shop = await gateway.shop({ merchant: PAID_DAILY });
  const party = `--merchant ${shop.credentials.merchant}`;
  const [, hold] = [await shop.paid({ amount: 1000_00 }), await shop.held()];

  const closed = await run("day close --out out");
  const [, day] = /^(\S+) is closed\. \S+ is open until/m.exec(closed.stdout);
  expect(closed.stdout).toMatch(/books: 5 of 5\n.*matching: 1 of 1\n.*payouts: 5 of 5\n/);
  const [{ number }] = (await shop.api("GET /bank-payouts")).data;
  expect(readdirSync(join(gateway.folder, "out")).sort()).toEqual([
    ...[`${shop.credentials.merchant}_1001_${day.split("-").reverse().join(".")}.xlsx`, `general-ledger-${day}.csv`],
    `payouts-${day}-RUB-${number}.1c.txt`,
    `payouts-${day}-RUB-${number}.pain.001.xml`,
    `presentment-visa-${day}.csv`,
    ...[`reconciliation-${day}.csv`, `trial-balance-${day}.csv`],
  ]);

  const returning = () => run(`settlement return-payout ${number} --reason`, "Счёт закрыт");
  const [first, second, released] = await Promise.all([
    returning(),
    returning(),
    run(`contract release-hold ${hold.id} ${party}`),
  ]);
  expect([first, second].map(({ stdout }) => stdout.split('", ')[1]).sort()).toEqual([
    "had come back already.\n",
    "is back in the balance.\n",
  ]);
  expect([released.stdout, await hold.get()]).toMatchObject(["Released 100.00 RUB.\n", { amountCapturable: 0 }]);
  await expect.poll(async () => (await gateway.book()).totals.RUB.held).toBe(0);

  await office.exchange();
  const next = await office.close();
  const [exported, statement, trial, shown] = await Promise.all([
    run("report general-ledger --out gl"),
    run(`report statement ${party} --from ${day}`),
    run("report trial-balance"),
    ...[run(`contract show ${party}`), run(`day files ${day} --out again`)],
  ]);
  expect([exported.stdout, (await run("report general-ledger --out gl")).stdout]).toEqual([
    `gl/general-ledger-${next}.csv\n`,
    "Every closed day has been exported.\n",
  ]);
  for (const name of readdirSync(join(gateway.folder, "out")))
    expect(readFileSync(join(gateway.folder, "again", name)), name).toEqual(
      readFileSync(join(gateway.folder, "out", name)),
    );
  expect(statement.stdout).toMatch(
    /sale.*980\.00\r\n.*bank-payout,.*-980\.00,0\.00\r\n.*bank-payout-return,.*980\.00\r\n/,
  );
  expect(trial.stdout).toMatch(/0001,RUB,total,0\.00,(\d+\.\d\d),\1,0\.00/);
  expect(shown.stdout).toContain("Available 0.00 RUB");
}, 120_000);

test("the example files load, and a bad one is refused with its line", async () => {
  await writeFile(join(gateway.folder, "cut.csv"), readFileSync(example("settlement.csv"), "utf8").split("trailer")[0]);
  expect(
    await Promise.all([
      run("fx import", example("rates.csv")),
      run("settlement load cut.csv"),
      run("settlement load", example("settlement.csv")),
    ]),
  ).toMatchObject([
    { code: 0, stdout: "Rates loaded: 3. There already: 0.\n" },
    {
      code: 1,
      stderr:
        "sluice: cut.csv was refused, and nothing was changed: line 8: the file ends with no trailer, so it was cut short\n",
    },
    { code: 0, stdout: expect.stringContaining("is posted.\nDetails matched: 0. Mismatches in all: 2.") },
  ]);
  expect(await Promise.all([run("settlement reconcile"), run("fx show JPY")])).toMatchObject([
    {
      code: 1,
      stdout: expect.stringContaining("unknown,mir,2027-01-11,refund,7.019a3c2f"),
      stderr: "sluice: mismatches: 2\n",
    },
    { stdout: expect.stringContaining("2027-01-11 00:00:00,JPY,RUB,100,59.1,61.3,60.2,60.1548,") },
  ]);
}, 120_000);
