import { randomBytes } from "node:crypto";
import { eq } from "drizzle-orm";
import { afterAll, beforeAll, expect, test } from "vitest";
import { counters } from "../../drizzle/schema/index.ts";
import { emptyDatabase } from "../testing/database.ts";
import { readSettings } from "./config/settings.ts";
import { issueToken, readToken } from "./crypto/tokens.ts";
import { build, guarded, write } from "./db/writes.ts";
import { newId } from "./ids.ts";
import { claimMode, openPlatform } from "./platform.ts";

const KEY = randomBytes(32).toString("base64");
let database;
let nodes;
const open = (key) => openPlatform(readSettings({ DATABASE_URL: database.url, SLUICE_MASTER_KEY: key }));

beforeAll(async () => {
  database = await emptyDatabase();
  nodes = await Promise.all([open(KEY), open(KEY), open(KEY)]);
});
afterAll(async () => {
  await Promise.all(nodes.map((node) => node.close()));
  await database.drop();
});

test("nodes that start together on an empty database share its keys", () => {
  const sealed = nodes[0].keys.encrypt("vault", "secret", "here");
  expect(nodes.map(({ keys }) => keys.decrypt("vault", sealed, "here"))).toEqual(["secret", "secret", "secret"]);
  expect(() => nodes[0].keys.decrypt("secrets", sealed, "here")).toThrow();
});

test("another master key is refused at the start", async () => {
  await expect(open(randomBytes(32).toString("base64"))).rejects.toThrow("the master key is not the one");
});

test("a live database never becomes a sandbox's", async () => {
  await claimMode(nodes[0].db, "live");
  await expect(claimMode(nodes[1].db, "sandbox")).rejects.toThrow("belongs to a live gateway");
});

test("a failed guard undoes its whole commit", async () => {
  const insert = write(build.insert(counters).values({ name: "undone", taken: 1n }));
  const miss = guarded("mine", build.update(counters).set({ taken: 2n }).where(eq(counters.name, "absent")));
  expect(await nodes[0].db.tryCommit([insert, miss])).toEqual({ committed: false, guard: "mine" });
  expect(await database.sql`select from counters where name = 'undone'`).toHaveLength(0);
});

test("no two nodes get the same number", async () => {
  const numbers = await Promise.all(Array.from({ length: 7500 }, (_, index) => nodes[index % 3].counters.next("test")));
  expect(new Set(numbers).size).toBe(7500);
});

test("a token is good only unaltered, and only for its own use", () => {
  const key = { partyId: 7, id: newId() };
  const token = issueToken(nodes[0].keys, "a", key);
  expect(readToken(nodes[1].keys, "a", token)).toEqual(key);
  expect(readToken(nodes[1].keys, "b", token)).toBeUndefined();
  for (const [index, character] of [...token].entries()) {
    expect(
      readToken(nodes[1].keys, "a", [...token].with(index, character === "A" ? "B" : "A").join("")),
    ).toBeUndefined();
  }
});

test("every bad setting is named at once", () => {
  expect(() => readSettings({ PORT: "http", SLUICE_MASTER_KEY: "short", SLUICE_TIME_ZONE: "Omsk", HOST: "" })).toThrow(
    /^PORT must .*; SLUICE_MASTER_KEY must .*; SLUICE_TIME_ZONE must [^;]*$/,
  );
});
