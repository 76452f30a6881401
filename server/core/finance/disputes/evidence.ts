import { and, eq, getTableColumns } from "drizzle-orm";
import { type Dispute, disputeEvidence } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { build, guarded } from "../../../platform/db/writes.ts";
import { byKey, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { AccountDeps } from "../../events/index.ts";
import { maskIfCard } from "../../vault/index.ts";
import type { EvidenceFile } from "./port.ts";
import { changeDispute, findDispute } from "./store.ts";

export const MAX_EVIDENCE_BYTES = 5 * 1024 * 1024;
export const MAX_EVIDENCE_FILES = 10;

export type Evidence = Omit<typeof disputeEvidence.$inferSelect, "sealed">;
export type EvidenceRefusal = "not-waiting" | "unknown-format" | "too-large" | "too-many";

/** By how the file begins, in hex. Its name proves nothing. */
const FORMATS = {
  "application/pdf": /^255044462d/,
  "image/jpeg": /^ffd8ff/,
  "image/png": /^89504e470d0a1a0a/,
  "image/tiff": /^(49492a00|4d4d002a)/,
};

export function evidenceOf({ db }: Platform, { partyId, id }: RowKey): Promise<Evidence[]> {
  const { sealed, ...columns } = getTableColumns(disputeEvidence);
  const ofCase = and(eq(columns.partyId, partyId), eq(columns.disputeId, id));
  return db.orm.select(columns).from(disputeEvidence).where(ofCase).orderBy(columns.id);
}

/** One at a time. A receipt may show a card, so they are kept encrypted. */
export async function* filesOf(platform: Platform, dispute: RowKey): AsyncGenerator<EvidenceFile> {
  for (const evidence of await evidenceOf(platform, dispute)) {
    const [row] = await platform.db.orm.select().from(disputeEvidence).where(byKey(disputeEvidence, evidence));
    if (row)
      yield {
        ...evidence,
        content: Buffer.from(platform.keys.decrypt("vault", row.sealed, `evidence:${row.id}`), "base64"),
      };
  }
}

/** It goes to the scheme with the merchant's next answer. The same id again adds nothing. */
export function addEvidence(
  deps: AccountDeps,
  key: Pick<Dispute, "partyId" | "id">,
  { id, name, content }: Omit<EvidenceFile, "mediaType">,
): Promise<Evidence | EvidenceRefusal> {
  return untilSettled<Evidence | EvidenceRefusal>(async () => {
    const [dispute, earlier] = [await findDispute(deps, key), await evidenceOf(deps, key)];
    const repeated = earlier.find((each) => each.id === id);
    if (repeated) return repeated;
    const [mediaType] = Object.entries(FORMATS).find(([, start]) => start.test(content.toString("hex", 0, 8))) ?? [];
    if (dispute?.state !== "needs-response") return "not-waiting";
    if (!mediaType) return "unknown-format";
    if (content.length > MAX_EVIDENCE_BYTES) return "too-large";
    if (earlier.length >= MAX_EVIDENCE_FILES) return "too-many";
    const evidence = {
      partyId: key.partyId,
      id,
      disputeId: key.id,
      name: maskIfCard(name),
      mediaType,
      size: content.length,
      createdAt: deps.clock.now(),
    };
    const sealed = deps.keys.encrypt("vault", content.toString("base64"), `evidence:${id}`);
    const stored = guarded(
      "evidence",
      build
        .insert(disputeEvidence)
        .values({ ...evidence, sealed })
        .onConflictDoNothing(),
    );
    return (await deps.db.tryCommit([...(await changeDispute(deps, dispute, {})), stored])).committed
      ? evidence
      : LOST_RACE;
  });
}
