import { expect, test } from "vitest";
import { ROOT, sluice } from "../e2e/support/sluice-process.ts";
import { compare } from "./report.ts";

test("a tiny benchmark runs every workload to a clean audit", { timeout: 300_000 }, async () => {
  const command = [process.execPath, "--import", "tsx", "bench/main.ts"];
  const { code, stdout, stderr } = await sluice(["--tiny"], { command, cwd: ROOT });
  expect(code, stderr).toBe(0);
  for (const title of ["recurring:", "Whole checkout", "The same, to the provider", "Signed status", "GOST", "small:"])
    expect(stdout).toMatch(new RegExp(`^\\| ${title}[^|]*\\| [\\d.,]+ \\| [\\d.,]+ \\|`, "m"));
  expect(stdout).toMatch(/takes input after \d.*A day close took \d.*memory in each fifth was \d/s);
  expect(stdout).toMatch(
    /^\| A rare email[^|]*\|[^|]*\| 1 \| [\d.]+ \|.*^\| Recurring charge, with search \| [\d.,]+ \|/ms,
  );
  expect(stdout).toMatch(/^\| 100 ranges in the BIN table \| [\d.]+ \|.*^\| 100 ranges in BIN groups \| [\d.]+ \|/ms);
  expect(stdout).toMatch(
    /^\| The failing bank alone \| 66\.7% \|.*^\| Fixed order, cascading \| 100\.0% \| 100\.0% \|/ms,
  );
  expect(stdout).toMatch(/^\| The same with three shares[^|]*\| [\d.,]+ \|.*The longest close took \d/ms);
  expect(stdout.match(/`sluice audit` passed/g)).toHaveLength(4);
});

test("a ratio is the median of each round's against its own baseline", () => {
  const rounds = (...rates) => rates.map((perSecond) => ({ perSecond, p50Ms: 1000 / perSecond, p99Ms: 1 }));
  const measured = { ours: rounds(100, 90, 40), B: rounds(100, 300, 80) };
  const comparison = { title: "Ours", workload: "ours", baseline: "B" };
  expect(compare(measured, { ...comparison, target: 0.8 })).toEqual([
    "| Ours | 90.0 | 11.1 | 1.0 | 0.50 | 0.8 × B | **missed** |",
  ]);
  expect(compare(measured, { ...comparison, target: 6, isTime: true })[0]).toMatch(
    /\| 2\.0 \| at most 6 × B \| met \|$/,
  );
});
