import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { afterAll, expect, test } from "vitest";
import { createGostWorkers, GOST_ALGORITHMS, newGostKey, signGost, verifyGost } from "./index.ts";
import { publicKeyOf } from "./keys.ts";

const workers = createGostWorkers();
afterAll(workers.close);

const data = randomBytes(300).subarray(5);

test.each(GOST_ALGORITHMS)("threads sign and verify %s as the main thread does", async (algorithm) => {
  const key = newGostKey(algorithm);
  const publicKey = publicKeyOf(key);
  for (const order of [undefined, "cryptopro"] as const) {
    const signature = await workers.sign(key, data, order);
    expect(signature).toBeInstanceOf(Buffer);
    expect(verifyGost(publicKey, data, signature)).toBe(order ?? "openssl");
    expect(await workers.verify(publicKey, data, signGost(key, data, order))).toBe(order ?? "openssl");
    expect(await workers.verify(publicKey, data.subarray(1), signature)).toBeUndefined();
  }
});

test("calls that wait get their own answers, for the bytes as they were given", async () => {
  const key = newGostKey("gost2012-256");
  const sizes = [40_000, 1, 2, 50_000, 3, 4, 5, 6];
  const reused = Buffer.alloc(50_000);
  const signatures = await Promise.all(sizes.map((size) => workers.sign(key, reused.fill(size).subarray(0, size))));
  for (const [index, size] of sizes.entries()) {
    expect(verifyGost(publicKeyOf(key), Buffer.alloc(size, size), signatures[index])).toBe("openssl");
  }
});

test("a broken key fails its call with the cause", async () => {
  await expect(workers.sign({ ...newGostKey("gost2001"), secret: "0" }, data)).rejects.toThrow("zero or out of range");
});

test("a process waits for its signature, and then ends without closing the threads", () => {
  const built = new URL("../../dist/agent-protocol/signing/index.js", import.meta.url);
  const program = `
    import { createGostWorkers, newGostKey } from "${built}";
    const workers = createGostWorkers();
    const sign = () => workers.sign(newGostKey("gost2001"), Buffer.from("a"));
    console.log([await sign(), await sign()].map((signature) => signature.length).join());`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", program], { timeout: 30_000 });
  expect(String(output)).toBe("64,64\n");
});

test("long data is refused beyond its bound and holds up no short call, and closing fails what is unfinished", async () => {
  const [own, key] = [createGostWorkers(), newGostKey("gost2012-256")];
  const outcomes = [];
  const long = Array.from({ length: 110 }, () =>
    own.sign(key, Buffer.alloc(1024 * 1024)).then(
      () => outcomes.push("signed"),
      () => outcomes.push("failed"),
    ),
  );
  expect(await own.sign(key, data)).toHaveLength(64);
  const refusedAtOnce = outcomes.filter((outcome) => outcome === "failed").length;
  expect([refusedAtOnce > 0, outcomes.length < long.length]).toEqual([true, true]);
  await own.close();
  await Promise.all(long);
  await expect(own.sign(key, data)).rejects.toThrow("closed");
});
