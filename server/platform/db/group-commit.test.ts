import { bigint, boolean, integer, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import fc from "fast-check";
import postgres from "postgres";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bytes, instant } from "../../../drizzle/schema/columns.ts";
import { migratedDatabase } from "../../testing/database.ts";
import { createLog } from "../log.ts";
import { openDatabase } from "./database.ts";
import { createGroupCommit } from "./group-commit.ts";
import { changeRow, findRow, findRows, insertRow, insertRows } from "./rows.ts";
import { createShardCommit } from "./shard-commit.ts";
import { analyseGrownTables } from "./statistics.ts";

const things = pgTable("things", {
  ...{ partyId: integer(), id: integer(), name: text(), amountMinor: bigint({ mode: "bigint" }) },
  ...{ facts: jsonb(), sealed: bytes(), madeAt: instant(), isOn: boolean() },
});
let database;
let db;
let lastParty = 0;

const commitsOf = async (partyId) =>
  (await database.sql`select distinct xmin::text from things where party_id = ${partyId}`).length;
const namesOf = async (partyId) =>
  (await database.sql`select name from things where party_id = ${partyId} order by id`).map(({ name }) => name);
const add = (partyId, id, name, more) => insertRow(things, { partyId, id, name, ...more }, "thing");
const rename = (partyId, id, from, name) =>
  changeRow(things, { partyId, id }, [["name", "is", from]], { name }, "name");

describe("requests that share their statements", () => {
  beforeAll(async () => {
    database = await migratedDatabase();
    await database.sql`create table things (party_id integer, id integer, name text, amount_minor bigint
      check (amount_minor <> 13), facts jsonb, sealed bytea, made_at timestamptz(3), is_on boolean, primary key (party_id, id))
      with (autovacuum_enabled = false)`;
    if (process.env.CITUS_URL) await database.sql`select create_distributed_table('things', 'party_id')`;
    db = await openDatabase(database.url, 4, createLog("silent"));
  });
  afterAll(() => db.close().then(database.drop));

  test("any values are stored and read the same together as alone, and as Drizzle reads them", async () => {
    const words = fc.oneof(
      fc.string({ unit: "binary" }).map((given) => given.replaceAll("\0", "")),
      fc.constantFrom("'); drop table things; --", '\\"},{"0":1', "\\x00", "null", "$1", ""),
    );
    const values = fc.record({
      name: fc.option(words),
      amountMinor: fc.option(fc.bigInt(14n, 2n ** 63n - 1n)),
      facts: fc.option(fc.array(words).map((list) => ({ list }))),
      sealed: fc.option(fc.uint8Array().map((given) => Buffer.from(given))),
      madeAt: fc.option(fc.date({ min: new Date(0), max: new Date("2200"), noInvalidDate: true })),
      isOn: fc.option(fc.boolean()),
    });
    const check = async (given) => {
      const partyId = ++lastParty;
      const rows = given.map((each, id) => ({ partyId, id, ...each }));
      await Promise.all(rows.map((row) => db.commit([insertRow(things, row)])));
      expect(await commitsOf(partyId)).toBe(1);
      expect(await Promise.all(rows.map(({ id }) => findRow(db, things, { partyId, id })))).toEqual(rows);
      const changes = given
        .toReversed()
        .map((each, id) => changeRow(things, { partyId, id }, [], { ...each }, "thing"));
      await Promise.all(changes.map((change) => db.commit([change])));
      const stored = (await db.orm.select().from(things).orderBy(things.id)).filter((row) => row.partyId === partyId);
      expect(stored).toEqual(given.toReversed().map((each, id) => ({ partyId, id, ...each })));
    };
    await fc.assert(fc.asyncProperty(fc.array(values, { minLength: 1, maxLength: 5 }), check), {
      seed: 1,
      numRuns: 40,
    });
  });

  test("commits of several shapes share one transaction, and each keeps the order of its writes", async () => {
    const partyId = ++lastParty;
    const many = (...ids) =>
      insertRows(
        things,
        ids.map((id) => ({ partyId, id, name: "listed" })),
        "thing",
      );
    await Promise.all([
      db.commit([add(partyId, 1, "a"), rename(partyId, 1, "a", "b")]),
      db.commit([many(3, 4)]),
      db.commit([add(partyId, 2, "c"), rename(partyId, 2, "c", "d")]),
      db.commit([many(5)]),
    ]);
    expect([await namesOf(partyId), await commitsOf(partyId)]).toEqual([["b", "d", "listed", "listed", "listed"], 1]);
  });

  test("of those who want the same row one wins, and a loser leaves nothing", async () => {
    const partyId = ++lastParty;
    await db.commit([add(partyId, 0, "free")]);
    const take = (id) => db.tryCommit([add(partyId, id, `by ${id}`), rename(partyId, 0, "free", `by ${id}`)]);
    const results = await Promise.all([1, 2, 3].map(take));
    const winner = `by ${results.findIndex(({ committed }) => committed) + 1}`;
    expect(results.filter(({ guard }) => guard === "name")).toHaveLength(2);
    expect(await namesOf(partyId)).toEqual([winner, winner]);
  });

  test("one caller's clash, broken constraint or bad value fails that caller alone", async () => {
    const partyId = ++lastParty;
    await db.commit([add(partyId, 1, "old")]);
    const writes = [
      add(partyId, 1, "clash"),
      add(partyId, 2, "unlucky", { amountMinor: 13n }),
      add(partyId, 3, "\0"),
      add(partyId, 4, "good"),
    ];
    const results = await Promise.all(writes.map((each) => db.tryCommit([each]).catch(({ code }) => code)));
    expect(results).toEqual([{ committed: false, guard: "thing" }, "23514", "22021", { committed: true }]);
    expect(await namesOf(partyId)).toEqual(["old", "good"]);
  });

  test("a caller who waits for a lock holds up nobody else", async () => {
    const partyId = ++lastParty;
    await db.commit([add(partyId, 1, "a"), add(partyId, 2, "a")]);
    let waiting;
    await database.sql.begin(async (holder) => {
      await holder`select from things where party_id = ${partyId} and id = 1 for update`;
      waiting = db.commit([rename(partyId, 1, "a", "late")]);
      await db.commit([rename(partyId, 2, "a", "b")]);
      await db.commit([rename(partyId, 2, "b", "c")]);
      expect(await namesOf(partyId)).toEqual(["a", "c"]);
    });
    await waiting;
    expect(await namesOf(partyId)).toEqual(["late", "c"]);
  });

  test("reads that go together each get their own rows, or none", async () => {
    const [one, other, none] = [++lastParty, ++lastParty, ++lastParty];
    await db.commit([add(one, 1, "a"), add(one, 2, "b"), add(other, 1, "c")]);
    const found = await Promise.all([
      ...[none, one, other, one].map((partyId) => findRows(db, things, { partyId })),
      findRows(db, things, { partyId: one }, [["id", ">", 1]]),
      findRows(db, things, { partyId: one }, [["name", "in", ["a", "it's"]]]),
    ]);
    expect(
      found.map((rows) =>
        rows
          .map(({ name }) => name)
          .sort()
          .join(""),
      ),
    ).toEqual(["", "ab", "c", "ab", "b", "a"]);
  });

  test.skipIf(process.env.CITUS_URL)("a table is analysed once its committed rows have doubled", async () => {
    async function known() {
      await analyseGrownTables(db);
      return (await database.sql`select reltuples from pg_class where relname = 'things'`)[0].reltuples;
    }
    await database.sql.begin(async (bulk) => {
      await bulk`insert into things select 0, generate_series(1, 10000)`;
      expect(await known()).toBe(-1);
      await bulk`select pg_stat_force_next_flush()`;
    });
    await expect.poll(known).toBeGreaterThan(10_000);
    const counted = await known();
    await database.sql`insert into things select -1, generate_series(1, 100) from pg_stat_force_next_flush()`;
    expect(await known()).toBe(counted);
  });
});

test("a shared commit whose answer is lost fails for all, and is not sent again", async () => {
  let sent = 0;
  const sharing = createGroupCommit(() => Promise.reject(new Error(`connection ${++sent} was lost`)));
  const results = [1, 2].map((id) => sharing.commit([add(1, id, "a")]).catch(({ message }) => message));
  expect([await Promise.all(results), sent]).toEqual([["connection 1 was lost", "connection 1 was lost"], 1]);
});

describe("on Citus", () => {
  const refusal = (more) => Object.assign(new postgres.PostgresError({ message: "no", severity: "ERROR" }), more);
  /** Even parties are on one shard, and odd ones on another. */
  function sharing(answer = async () => {}) {
    const sent = [];
    async function run(statements) {
      sent.push(statements.filter(({ text }) => text.includes("things")));
      await answer(sent.length);
    }
    return { sent, commit: createShardCommit(run, async ({ params }) => [[params[0] % 2]]) };
  }

  test("commits go together only with those for the same shard, and name their parties", async () => {
    const { sent, commit } = sharing();
    await Promise.all([1, 2, 3, 4, 4].map((partyId) => commit([rename(partyId, 1, "a", "b")])));
    expect(sent.map(([{ params }]) => params[1])).toEqual([
      [1, 3],
      [2, 4],
    ]);
  });

  test("a commit for two parties goes alone", async () => {
    const { sent, commit } = sharing();
    await Promise.all([1, 2].map((id) => commit([add(2, id, "a"), add(4, id, "a")])));
    expect(sent.map((statements) => statements.length)).toEqual([2, 2]);
  });

  test.each([
    { at: "a statement", error: refusal({ index: 2 }), sends: 3, status: "fulfilled" },
    { at: "COMMIT", error: refusal(), sends: 1, status: "rejected" },
  ])("a group that fails at $at is sent $sends times in all", async ({ error, sends, status }) => {
    const { sent, commit } = sharing(async (count) => count === 1 && Promise.reject(error));
    const results = await Promise.allSettled([1, 2].map((id) => commit([add(1, id, "a")])));
    expect([sent.length, ...results.map((each) => each.status)]).toEqual([sends, status, status]);
  });
});
