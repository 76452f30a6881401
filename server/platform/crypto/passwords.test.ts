import { expect, test } from "vitest";
import { MINUTE_MS } from "../clock.ts";
import { checkPassword, hashPassword } from "./passwords.ts";

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

async function newLogin() {
  const stored = await hashPassword("right", crypto.randomUUID());
  const time = { nowMs: 0 };
  const clock = { now: () => new Date(time.nowMs) };
  return { time, check: (address, password) => checkPassword({ clock }, address, Buffer.from(password), stored) };
}

test("after ten guesses an address learns nothing for ten minutes, even if they came at once", async () => {
  const { time, check } = await newLogin();
  await check("home", "right");
  const verdicts = await times(200, (index) => check("away", index === 199 ? "right" : `guess ${index}`));
  expect(verdicts).toEqual([...Array(10).fill("wrong"), ...Array(190).fill("locked")]);
  expect(await check("home", "right")).toBe("right");
  time.nowMs += 10 * MINUTE_MS;
  expect(await check("away", "right")).toBe("right");
});

test("guesses from many addresses shut out only the addresses that have never logged in", async () => {
  const { check } = await newLogin();
  await check("home", "right");
  await times(100, (index) => check(`away ${index}`, `guess ${index}`));
  expect([await check("new", "right"), await check("home", "right")]).toEqual(["locked", "right"]);
});

test("one password that is sent many times, right or stale, locks nobody out", async () => {
  const { check } = await newLogin();
  const verdicts = await times(300, (index) => check("home", index % 2 ? "right" : "stale"));
  expect(verdicts).toEqual(await times(300, (index) => (index % 2 ? "right" : "wrong")));
});

test("guesses at one login do not hold up another's first check", async () => {
  const [guessed, other] = [await newLogin(), await newLogin()];
  let done = 0;
  const guesses = times(6, (index) => guessed.check("away", `guess ${index}`).then(() => done++));
  expect(await other.check("home", "right")).toBe("right");
  expect(done).toBeLessThanOrEqual(2);
  await guesses;
});
