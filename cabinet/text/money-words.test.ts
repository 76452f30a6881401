import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MONEY_WORDS } from "./money-words.ts";

const AUDIT = join(import.meta.dirname, "../../server/core/admin/audit");

// The audit fails on any entry that it does not expect, so its tables name every kind, each at the start of a row.
test.each(["ledger.ts", "bills.ts", "disputes.ts", "sellers.ts"])(
  "every kind of entry in the audit's %s has its words",
  (file) => {
    const kinds = [...readFileSync(join(AUDIT, file), "utf8").matchAll(/^ +\('([a-z-]+)',/gm)].map(([, kind]) => kind);
    expect(kinds).not.toEqual([]);
    expect(kinds.filter((kind) => !/[а-я]/.test(MONEY_WORDS[kind]?.[1] ?? ""))).toEqual([]);
  },
);
