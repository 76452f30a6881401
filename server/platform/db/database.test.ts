import { connect, createServer } from "node:net";
import { sql } from "drizzle-orm";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { bindToLoopback } from "../../../chaos/wires/loopback.ts";
import { emptyDatabase } from "../../testing/database.ts";
import { createLog } from "../log.ts";
import { openDatabase } from "./database.ts";

let database;
beforeAll(async () => {
  database = await emptyDatabase();
});
afterAll(() => database.drop());

/** A database behind an address that can refuse connections, or leave those that it has without a word. */
async function behindAnAddress() {
  const url = new URL(database.url);
  const server = { host: url.hostname, port: Number(url.port || 5432) };
  const address = { isRefusing: false, refused: 0, pairs: [] };
  const bound = await bindToLoopback(
    createServer((near) => {
      if (address.isRefusing && ++address.refused) return void near.resetAndDestroy();
      const far = connect(server).on("error", () => {});
      near
        .on("close", () => far.destroy())
        .pipe(far)
        .pipe(near);
      address.pairs.push([near, far]);
    }),
  );
  url.host = `127.0.0.1:${bound.port}`;
  const db = await openDatabase(url.href, 2, createLog("silent"));
  onTestFinished(() => db.close().then(bound.close));
  const isAnswering = () => db.rows(sql`select`).then(Boolean, () => false);
  return { address, db, isAnswering, hangUp: bound.hangUp };
}

test("a node tries its database as often late in an outage as early in it", async () => {
  const { address, isAnswering, hangUp } = await behindAnAddress();
  address.isRefusing = true;
  hangUp();
  // With pauses that treble, twenty tries take minutes.
  await expect.poll(() => isAnswering().then(() => address.refused)).toBeGreaterThan(20);
  address.isRefusing = false;
  await expect.poll(isAnswering).toBe(true);
});

test("a node leaves a server that has gone silent, and finds the one that has taken its address", async () => {
  const { address, db, isAnswering } = await behindAnAddress();
  const watching = () =>
    database.sql`select from pg_stat_activity where datname = current_database() and query = 'select' and state = 'idle'`;
  await expect.poll(watching).toHaveLength(1);
  await Promise.all([isAnswering(), isAnswering()]);
  for (const [near, far] of address.pairs) near.unpipe(far);

  expect(await isAnswering()).toBe(false);
  const typed = sql`select ${JSON.stringify({ kept: true })}::jsonb as value, timestamptz '2030-01-01 00:00Z' as at`;
  expect(await db.rows(typed)).toEqual([{ value: { kept: true }, at: expect.any(String) }]);
});
