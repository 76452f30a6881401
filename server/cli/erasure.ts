import { eraseOldCards, erasePayer, type Need } from "../core/admin/index.ts";
import { storedIdOf } from "../core/payments/index.ts";
import { environment, type Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { readDocument } from "../platform/readers/index.ts";
import { createErasure, payerNameIn } from "../routes/v1/index.ts";
import { contractNamed } from "./named.ts";
import { withDatabase } from "./offline.ts";

export interface CardOptions {
  days?: string;
  dryRun?: boolean;
}

export interface PayerOptions extends Partial<Record<"customer" | "userId" | "email" | "phone" | "payment", string>> {
  merchant: string;
  dryRun?: boolean;
}

const NEEDS: Record<Need, string> = {
  refund: "a payment that may still be refunded",
  "later-charge": "a payment that may be charged again or resubmitted",
  reversal: "a payment that may still be cancelled",
  mandate: "a mandate",
  "saved-card": "a saved card",
  seller: "a seller's payouts",
  "instalment-plan": "an instalment plan",
  hold: "a hold",
  "in-flight": "a message whose result is not known yet",
  dispute: "an open dispute",
  "unsent-clearing": "a clearing file that has not been sent",
  "account-update": "the account updater",
  recent: "a use in the last few days",
};

function daysOf(settings: Settings, given: string | undefined): number {
  const { data, error } = environment.shape.SLUICE_CARD_RETENTION_DAYS.safeParse(given);
  if (error) throw new OperatorError(`--days ${error.issues[0]?.message}`);
  const days = data ?? settings.SLUICE_CARD_RETENTION_DAYS;
  if (!days) throw new OperatorError("set SLUICE_CARD_RETENTION_DAYS, or give --days");
  return days;
}

export async function eraseCardsNow(settings: Settings, { days: given, dryRun }: CardOptions): Promise<void> {
  const days = daysOf(settings, given);
  const { changes, kept, failedParties } = await withDatabase(settings, async (deps) => {
    const report = await eraseOldCards(deps, days, { isDryRun: dryRun });
    const { cards, billPayments, setAsideMessages } = report;
    const counts = `cards: ${cards}, numbers in bill payments: ${billPayments}, set-aside messages: ${setAsideMessages}`;
    return { ...report, changes: [counts] };
  });
  console.log(`${dryRun ? "Would erase" : "Erased"} ${changes[0]}.`);
  for (const [need, words] of Object.entries(NEEDS))
    if (kept[need as Need]) console.log(`Kept for ${words}: ${kept[need as Need]}`);
  if (failedParties.length > 0)
    throw new OperatorError(`the work failed for the parties with ids ${failedParties.join(", ")}; the log says why`);
}

const FLAGS: Record<string, string> = { customerId: "customer", userId: "user-id", paymentId: "payment" };

export async function erasePayerNow(settings: Settings, options: PayerOptions): Promise<void> {
  const { merchant, customer: customerId, userId, email, phone, payment: paymentId, dryRun } = options;
  const given = Object.entries({ customerId, userId, email, phone, paymentId }).filter(
    ([, value]) => value !== undefined,
  );
  const { data, error } = createErasure.safeParse(readDocument(createErasure, Object.fromEntries(given)).value);
  const [issue] = error?.issues ?? [];
  if (issue) throw new OperatorError(`--${FLAGS[String(issue.path[0])] ?? String(issue.path[0])} ${issue.message}`);
  const name = data && payerNameIn(data);
  if (!name) throw new OperatorError("give just one of --customer, --user-id, --email, --phone and --payment");

  const { changes, isEmpty } = await withDatabase(settings, async (deps) => {
    const { partyId } = await contractNamed(deps, { merchant });
    const stored = "userId" in name ? { userId: await storedIdOf(deps, partyId, "userId", name.userId) } : name;
    const result = await erasePayer(deps, partyId, stored, { isDryRun: dryRun });
    if ("running" in result) throw new OperatorError(`nothing was erased. ${result.running}`);
    const { customers, payments, cards } = result.erased;
    if (paymentId && payments === 0) throw new OperatorError(`merchant ${merchant} has no payment ${paymentId}`);
    return {
      changes: [`customers: ${customers}, payments: ${payments}, cards: ${cards}`],
      isEmpty: customers + payments === 0,
    };
  });
  if (isEmpty) console.log(`Merchant ${merchant} has no customer and no payment of this payer's.`);
  else console.log(`${dryRun ? "Would erase" : "Erased"} the personal data of ${changes[0]}.`);
}
