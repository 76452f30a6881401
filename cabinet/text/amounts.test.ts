import { expect, test } from "vitest";
import { fromMinor } from "./amounts.ts";

test.each([
  [7, 2, "0.07"],
  [-125050, 2, "-1250.50"],
  [500, 0, "500"],
])("%i minor units with %i decimals are written %s", (minor, decimals, text) => {
  expect(fromMinor(minor, decimals)).toBe(text);
});
