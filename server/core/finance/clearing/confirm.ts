// A counterparty that settles a transaction has carried it out, whatever its host did or did not answer.
import { sql } from "drizzle-orm";
import { groupBy } from "../../../platform/group-by.ts";
import {
  type AcquiringDeps,
  counterpartyOf,
  type Document,
  decide,
  documentsInDoubt,
  findDocument,
} from "../../payments/index.ts";
import { documentBehind } from "./items.ts";
import type { OpenLine } from "./suspense.ts";

/** The type of line that settles each kind of document, and which way its money goes. */
const SETTLED_AS: Partial<Record<Document["kind"], [type: string, sign: bigint]>> = {
  capture: ["sale", 1n],
  refund: ["refund", -1n],
  return: ["refund", -1n],
  payout: ["payout", -1n],
};

function isSettledBy(line: OpenLine, document: Document): boolean {
  const [type, sign = 0n] = SETTLED_AS[document.kind] ?? [];
  const isSameMoney = line.currency === document.currency && BigInt(line.amount) === sign * document.amountMinor;
  return line.type === type && isSameMoney && line.counterparty === counterpartyOf(document);
}

/** What a clearing item of it is known by. */
const referenceOf = ({ partyId, id, source }: Document): string => (source === "card" ? `${partyId}.${id}` : id);

async function confirmBy(deps: AcquiringDeps, line: OpenLine, candidates: readonly Document[]): Promise<void> {
  const [document, other] = candidates.filter((each) => isSettledBy(line, each));
  // A reversal that the host accepted may be settled too, so that is left to the operator, as is a line that fits two.
  if (!document || other || document.state === "reversed") return;
  if (document.state !== "approved") {
    // The operator's "declined" gives way: the money has moved.
    const decided = await decide(deps, document, { outcome: "approved", by: "settlement" });
    if ("refusal" in decided) return;
    deps.log.warn({ document: document.id, kind: document.kind }, "a settlement line has confirmed a transaction");
  }
  if (line.reference === referenceOf(document)) return;
  // It is matched like any other line once the transaction's day has closed.
  await deps.db.rows(sql`update settlement_lines set reference = ${referenceOf(document)}
    where file_id = ${line.fileId} and line = ${line.line} and match_id is null`);
}

/** For lines that no item of ours answers. What was never presented can be named only by its RRN, or a source's id for it. */
export async function confirmSettled(deps: AcquiringDeps, lines: readonly OpenLine[]): Promise<void> {
  if (lines.length === 0) return;
  const inDoubt = await documentsInDoubt(
    deps,
    lines.map(({ reference }) => reference),
  );
  const byReference = groupBy(inDoubt, ({ rrn, id }) => rrn ?? id);
  async function candidatesFor({ reference }: OpenLine): Promise<Document[]> {
    const key = documentBehind(reference);
    const named = key && (await findDocument(deps, key));
    return named ? [named] : (byReference.get(reference) ?? []);
  }
  const candidates = await Promise.all(lines.map(candidatesFor));
  // A line that cannot be acted on stays in suspense for the operator, and must not keep the others from being matched.
  for (const [index, line] of lines.entries())
    await confirmBy(deps, line, candidates[index] ?? []).catch((err: unknown) =>
      deps.log.error(
        { err, file: line.fileId, line: line.line },
        "a settlement line could not confirm its transaction",
      ),
    );
}
