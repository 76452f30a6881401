// Rewords a receipt as the native API's, which holds it to the register and the law, and rewords that API's faults in return.
import type { z } from "zod";
import { formatAmount } from "../../../core/money/index.ts";
import {
  type OperationRequest,
  type Order,
  type OrderRequest,
  timeZoneOf,
  totalOf,
} from "../../../core/payments/index.ts";
import type { Mandate } from "../../../core/recurring/index.ts";
import { wallClock } from "../../../platform/clock.ts";
import { isEmail, normalisePhone } from "../../../platform/readers/index.ts";
import { cutTo } from "../../../platform/text.ts";
import { type Failure, givenReceipt, receiptOfCharge, receiptOfOperation, receiptOfSale } from "../../v1/index.ts";
import type { Context, Shop } from "../endpoint.ts";
import { invalid, isRefusal, type Refusal, refusal } from "../errors.ts";
import { type Money, wordFor } from "../fields.ts";
import { parse } from "../input.ts";
import type { GivenReceipt, Item } from "./schemas.ts";
import { MARK_FORMATS, TAX_SYSTEMS, VAT_RATES } from "./words.ts";

type NativeReceipt = NonNullable<z.output<typeof givenReceipt>>;

/** Parts of the native API's paths, and the API's names for them. */
const PARAMETERS: [native: RegExp, parameter: string][] = [
  [/^lines/, "items"],
  [/^contact$/, "customer"],
  [/^buyer\.name$/, "customer.full_name"],
  [/^buyer/, "customer"],
  [/\]\.name$/, "].description"],
  [/\.vat$/, ".vat_code"],
  [/\.method$/, ".payment_mode"],
  [/\.mark\.fraction.*/, ".mark_quantity"],
  [/\.mark\.industry.*/, ".payment_subject_industry_details"],
  [/\.mark(\..*)?$/, ".mark_code_info"],
  [/\.agent(\..*)?$/, ".agent_type"],
  [/\.phones.*/, ".phone"],
];

const inVatCodes = (message: string): string =>
  message.replace(/"(none|[\d/]+)"/, (quoted, rate: string) => `${wordFor<string>(VAT_RATES, rate)} (${quoted})`);

/** `within` is the parameter that holds the receipt, or nothing if the body is the receipt. */
export function refusalOfFaults(
  faults: readonly { path: string; message: string }[] = [],
  within = "receipt",
): Refusal | undefined {
  const [fault] = faults;
  if (!fault) return undefined;
  if (fault.path.startsWith("cashRegister"))
    return refusal("invalid_request", `The terminal's ${fault.path} ${fault.message}`, within || undefined);
  const inner = PARAMETERS.reduce(
    (path, [native, name]) => path.replace(native, name),
    fault.path.replace(/^receipt\.?/, ""),
  );
  return invalid(
    [within, inner].filter(Boolean).join("."),
    inVatCodes(fault.message).replace('"full-payment"', "full_payment"),
  );
}

const refusalOfFailure = ({ problem }: Failure): Refusal =>
  refusalOfFaults(problem.errors) ?? refusal("invalid_request", problem.detail ?? problem.code, "receipt");

function markOf({
  mark_code_info: codes,
  mark_quantity: part,
  payment_subject_industry_details: details,
}: Item): object | undefined {
  // Beside a raw code, another may be only its beginning.
  const field = (["mark_code_raw", "gs_1m", "short", "fur"] as const).find((name) => codes?.[name]);
  if (!field) return undefined;
  const [industry] = (details ?? []).map(({ federal_id, document_date, document_number, value }) => ({
    ...{ federalId: federal_id, date: document_date.slice(0, 10), number: document_number, value },
  }));
  const isPart = part && part.numerator !== part.denominator;
  return {
    code: codes?.[field],
    format: MARK_FORMATS[field],
    ...(isPart && { fraction: part }),
    ...(industry && { industry }),
  };
}

function lineOf(item: Item): object {
  const [mark, { supplier, agent_type: type }] = [markOf(item), item];
  return {
    ...{ name: item.description, price: Number(item.amount.amountMinor), quantity: item.quantity },
    ...{ vat: item.vat_code, unit: item.measure, method: item.payment_mode },
    subject: mark ? item.payment_subject?.replace("markable-", "") : item.payment_subject,
    ...(mark && { mark }),
    ...(type && { agent: { type } }),
    ...(supplier && { supplier: { name: supplier.name, inn: supplier.inn, phones: [supplier.phone] } }),
  };
}

/** Zone 1 is Kaliningrad's, at UTC+2. Russia has no summer time, so any date gives the same zone. */
const zoneOf = (timeZone: string): number =>
  Number(wallClock(new Date(Date.UTC(2026, 0)), timeZone).time.slice(0, 2)) - 1;

/** A receipt is made under the terminal's `cashRegister`, so a request can only repeat what that says. */
function unlikeRegister(
  { terminal: { cashRegister } }: Shop,
  given: GivenReceipt,
): { path: string; message: string }[] {
  if (!cashRegister) return [];
  const zone = zoneOf(timeZoneOf(cashRegister));
  const unlike = (path: string, value: unknown) => [
    { path, message: `must be ${value}, as the terminal's cashRegister has it` },
  ];
  if (given.tax_system_code && given.tax_system_code !== cashRegister.taxSystem)
    return unlike("tax_system_code", wordFor<string>(TAX_SYSTEMS, cashRegister.taxSystem));
  return given.timezone && given.timezone !== zone ? unlike("timezone", zone) : [];
}

const contactsIn = ({ customer, email, phone }: GivenReceipt): { email?: string; phone?: string } => ({
  email: (customer?.email ?? email)?.trim(),
  phone: customer?.phone ?? phone,
});

/** The receipt goes to the email address if there is one. It names its buyer only together with their INN. */
export function readReceipt(shop: Shop, given: GivenReceipt, within = "receipt"): NativeReceipt | Refusal {
  const [{ email, phone }, { inn, full_name: name } = {}] = [contactsIn(given), given.customer];
  const unlike = refusalOfFaults(unlikeRegister(shop, given), within);
  if (unlike) return unlike;
  const native = {
    lines: given.items.map(lineOf),
    contact: email ?? phone,
    buyer: inn && { inn, name },
    online: given.internet,
  };
  const parsed = parse(givenReceipt.unwrap(), native);
  if (!isRefusal(parsed)) return parsed.input;
  const { parameter = "", description } = parsed.error;
  const path = parameter === "contact" ? `customer.${email ? "email" : "phone"}` : parameter;
  return refusalOfFaults([{ path, message: description.slice(parameter.length + 1) }], within) ?? parsed;
}

interface WithReceipt {
  amount?: Money;
  receipt?: GivenReceipt;
}

function nativeInputOf(
  shop: Shop,
  { amount, receipt: given }: WithReceipt,
): Parameters<typeof receiptOfSale>[1] | Refusal {
  const receipt = given && readReceipt(shop, given);
  if (receipt && isRefusal(receipt)) return receipt;
  const totalMinor = receipt && totalOf(receipt.lines);
  if (amount?.currency === "RUB" && totalMinor !== undefined && totalMinor !== amount.amountMinor)
    return invalid("receipt.items", `add up to ${formatAmount(totalMinor, "RUB")}, and must add up to the amount`);
  return { receipt, amount: amount && Number(amount.amountMinor), currency: amount?.currency };
}

/** The receipt, and what it says of the payer. `mandate` is the saved payment method that is charged. */
export async function receiptOfNewPayment(
  context: Context,
  data: WithReceipt & { capture: boolean },
  mandate?: Mandate,
): Promise<Pick<OrderRequest, "receipt" | "email" | "phone" | "payerName"> | Refusal> {
  const [{ deps, terminal }, input, mayGetLinesLater] = [context, nativeInputOf(context, data), !data.capture];
  if (isRefusal(input)) return input;
  const outcome = mandate
    ? await receiptOfCharge(deps, input, mandate, { mayGetLinesLater })
    : await receiptOfSale(deps, input, { terminal, currency: input.currency, contacts: [], mayGetLinesLater });
  if ("problem" in outcome) return refusalOfFailure(outcome);
  if (!data.receipt) return outcome;
  const [{ email, phone }, name] = [contactsIn(data.receipt), data.receipt.customer?.full_name];
  return {
    ...outcome,
    ...(email && isEmail(email) && { email }),
    ...{ phone: phone && normalisePhone(phone), payerName: name && cutTo(name, 100) },
  };
}

/** For a capture or a refund. */
export async function receiptOfLaterOperation(
  context: Context,
  data: WithReceipt,
  order: Order,
  direction: { isReturn: boolean },
): Promise<Pick<OperationRequest, "receipt" | "isStrictOnReceipt"> | Refusal> {
  const input = nativeInputOf(context, data);
  if (isRefusal(input)) return input;
  const outcome = await receiptOfOperation(context.deps, input, order, direction);
  return "problem" in outcome ? refusalOfFailure(outcome) : outcome;
}
