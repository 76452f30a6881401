import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { emptyDatabase } from "../../server/testing/database.ts";
import { useFolder } from "../testing.ts";
import { openCommitPoints } from "./index.ts";

const folder = useFolder();
let database;
let points;

beforeAll(async () => {
  database = await emptyDatabase();
  points = await openCommitPoints(folder.path, database.url);
});
afterAll(async () => {
  await points.close();
  await database.drop();
});

// `npm run chaos -- --commit-points` walks every flow with every misfortune.
test.each([
  { flow: "sale", misfortune: "dies before", commits: 7 },
  { flow: "refund", misfortune: "dies after", commits: 5 },
  { flow: "split refund", misfortune: "dies after", commits: 7 },
  { flow: "Pay-logic payment", misfortune: "never hears of", commits: 4 },
])(
  "$flow: the books agree if a node $misfortune any one of its commits",
  async ({ flow, misfortune, commits }) => {
    const walked = await points.walk(flow, misfortune);
    expect(walked.faults).toEqual([]);
    expect(walked.commits).toBeGreaterThanOrEqual(commits);
  },
  180_000,
);

describe("the comparison fails", () => {
  test("when reversals are disabled, although our own audit passes", async () => {
    const { issuer } = points.world.wires;
    issuer.intercept = ({ mti }) => (mti.startsWith("042") ? "00" : undefined);
    onTestFinished(() => delete issuer.intercept);
    expect((await points.run("unanswered sale")).faults).toEqual([
      expect.stringMatching(/the client was told 0, the ledger has 0, and the bank has 30000$/),
    ]);
    expect(await points.audit()).toEqual([]);
  });

  test("when a final state is not notified", async () => {
    const deaf = vi.spyOn(points.world.heard, "set").mockImplementation(() => {});
    onTestFinished(() => deaf.mockRestore());
    expect((await points.run("sale")).faults).toEqual([
      expect.stringMatching(/^never notified: pay_\w+ payment.succeeded$/),
    ]);
  });

  test("when an acknowledged payment is lost", async () => {
    await points.run("Pay-logic payment");
    await database.sql`delete from bill_payments where id = (select id from bill_payments limit 1)`;
    expect((await points.run("sale")).faults).toEqual([
      expect.stringMatching(/^bill payment \d+ was acknowledged, and is lost$/),
      expect.stringMatching(/^the provider has \S+, which we have no record of$/),
    ]);
  });
});
