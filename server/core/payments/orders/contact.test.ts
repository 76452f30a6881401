import { expect, test } from "vitest";
import { isEmail, normalisePhone } from "../../../platform/readers/index.ts";

test.each([
  ["8 (913) 000-00-03", "+79130000003"],
  ["+7 913 000 00 03", "+79130000003"],
  ["79130000003", "+79130000003"],
  ["913.000.00.03", "+79130000003"],
  ["\u202a+7\u00a0913\u00a0000\u201100\u201103\u202c", "+79130000003"],
  ["8 701 000 00 03", "+77010000003"],
  ["229714748036", "+229714748036"],
  ["+45 2012 3456", "+4520123456"],
  ["+84 912 345 678", "+84912345678"],
  ["0712 345678", undefined],
  ["+8 913 000 00 03", undefined],
  ["+7 913 000 00", undefined],
  ["000-00-03", undefined],
  ["call me", undefined],
])("the phone %j is %s", (typed, stored) => {
  expect(normalisePhone(typed)).toBe(stored);
});

test.each([
  ["o'neil+shop@mail.example", true],
  ["anna@почта.рф", true],
  ["a@b.example, c@d.example", false],
  ["a@b.example\nBcc: c@d.example", false],
  ["a@b.example\n", false],
  ["Anna <a@b.example>", false],
])("%j is one email address: %s", (text, expected) => {
  expect(isEmail(text)).toBe(expected);
});
