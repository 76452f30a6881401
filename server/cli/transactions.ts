import { bankIdOf, documentNumbered, doubtAbout, undecidedDocuments } from "../core/admin/index.ts";
import { contractOf } from "../core/merchants/index.ts";
import { formatAmount, formatMoney } from "../core/money/index.ts";
import { DECISION_REFUSALS, type Decision, decide } from "../core/payments/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { csvLines } from "../platform/files/table-file/index.ts";
import { publicId } from "../platform/ids.ts";
import { withDatabase, withWebhookFormats } from "./offline.ts";
import { textOption } from "./output.ts";

const COLUMNS = [
  "number",
  "doubt",
  "kind",
  "state",
  "amount",
  "currency",
  "party",
  "payment",
  "link",
  "rrn",
  "stan",
  "card",
  "time",
  "bank_id",
  "bank_code",
];

export function showUndecided(settings: Settings): Promise<void> {
  return withDatabase(settings, async (deps) => {
    process.stdout.write(csvLines([COLUMNS]));
    for (const document of await undecidedDocuments(deps)) {
      const { number, kind, state, amountMinor, currency, link, rrn, stan, cardMask, createdAt } = document;
      const row = [
        ...[
          String(number),
          doubtAbout(document),
          kind,
          state,
          { number: formatAmount(amountMinor, currency) },
          currency,
        ],
        (await contractOf(deps, document.partyId)).number,
        publicId(kind === "payout" ? "po" : "pay", document.orderId),
        ...[link ?? "", rrn ?? "", stan ?? "", cardMask, createdAt.toISOString()],
        ...[(await bankIdOf(deps, document)) ?? "", document.tags.bankCode ?? ""],
      ];
      process.stdout.write(csvLines([row]));
    }
  });
}

export function resolve(
  settings: Settings,
  outcome: Decision["outcome"],
  number: string,
  reason: string,
): Promise<void> {
  return withWebhookFormats(settings, async (deps) => {
    // The audit log keeps the reason, with the rest of the command.
    textOption("reason", reason);
    const found = /^\d{1,18}$/.test(number) ? await documentNumbered(deps, BigInt(number)) : undefined;
    if (!found) throw new OperatorError(`there is no transaction number ${JSON.stringify(number)}`);
    const result = await decide(deps, found, { outcome, by: "operator" });
    if ("refusal" in result)
      throw new OperatorError(`transaction ${number} was not changed: ${DECISION_REFUSALS[result.refusal]}`);
    const { kind, amountMinor, currency, state } = result.document;
    console.log(`Transaction ${number}, a ${kind} of ${formatMoney(amountMinor, currency)}, is ${state}.`);
  });
}
