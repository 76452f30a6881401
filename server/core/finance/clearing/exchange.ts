import { and, eq, sql } from "drizzle-orm";
import { presentments } from "../../../../drizzle/schema/index.ts";
import { MINUTE_MS } from "../../../platform/clock.ts";
import { clearDedupeKeys, setDedupeKey } from "../../../platform/db/dedupe-keys.ts";
import { noteMended, setAside } from "../../events/index.ts";
import { HOUSE } from "../../ledger/index.ts";
import type { AcquiringDeps } from "../../payments/index.ts";
import { bankWithNoFiles } from "./expected.ts";
import { fetchSettlements } from "./fetch.ts";
import type { ClearingLink } from "./port.ts";
import { type Presentment, presentmentFile } from "./presentment.ts";

/** One that is refused is shown to the operator, and offered again at each round: the money is owed either way. */
async function sendPresentments(platform: AcquiringDeps, link: ClearingLink): Promise<void> {
  const { db, clock } = platform;
  const unsent =
    await db.rows<Presentment>(sql`select counterparty, day::text from presentments join banking_days using (day)
    where sent_at is null and closed_at is not null order by presentments.day, counterparty`);
  for (const { counterparty, day } of unsent.filter((each) => link.serves(each.counterparty))) {
    if (bankWithNoFiles(platform, counterparty)) continue;
    const file = presentmentFile(platform, { counterparty, day });
    const result = await link.present(file);
    if (result === "refused") {
      const cause = `the link ${link.name} refused ${file.name}`;
      const about = { kind: "refused-presentment", counterparty, reference: file.name, type: "file", cause } as const;
      await setAside(platform, { ...about, key: file.name, content: cause });
    }
    if (result !== "taken") continue;
    await noteMended(platform, file.name);
    const row = and(eq(presentments.counterparty, counterparty), eq(presentments.day, day));
    await db.orm.update(presentments).set({ sentAt: clock.now() }).where(row);
  }
}

/** One round. It is safe on any number of nodes at once; the mark only spares them the same work. */
export async function exchangeFiles(platform: AcquiringDeps, link: ClearingLink): Promise<void> {
  const mark = `clearing ${link.name}.`;
  if (!(await platform.db.tryCommit([setDedupeKey(platform, HOUSE, mark, MINUTE_MS)])).committed) return;
  try {
    await sendPresentments(platform, link);
    await fetchSettlements(platform, link);
  } finally {
    await platform.db.commit([clearDedupeKeys(HOUSE, mark)]);
  }
}
