// A payment as a bank transfer: what its payment order and the state's registry say of it.
import type { BillPayment } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { catalogueOf, fieldValue, type Recipient, type Service, serviceIn } from "../catalogue/index.ts";
import { findReport, queueReport, type RegistryReport } from "../registry/index.ts";
import type { EndingDeps } from "./deps.ts";
import { particularsOf } from "./encrypted.ts";

export interface TransferFacts {
  recipient: Recipient;
  account: string;
  payer?: string;
  payerStatus?: string;
  purpose: string;
}

/** By a field's code: the detail of the recipient that it gives. */
const RECIPIENT_FIELDS = {
  recipient_name: "name",
  recipient_inn: "inn",
  recipient_kpp: "kpp",
  recipient_bank_name: "bank",
  recipient_bank_bik: "bik",
  recipient_bank_account: "account",
  recipient_kbk: "kbk",
  recipient_oktmo: "oktmo",
} as const;

/** Only a field that the service lists, and has therefore checked, can say who is paid or why. */
export function transferFactsOf(deps: EndingDeps, service: Service, payment: BillPayment): TransferFacts {
  const { account, fields } = particularsOf(deps, payment);
  const listed = (code: string): string | undefined =>
    (service.fields.some((rule) => rule.code === code) && fieldValue(fields, code)) || undefined;
  const given = Object.entries(RECIPIENT_FIELDS).flatMap(([code, detail]) =>
    listed(code) ? [[detail, listed(code)]] : [],
  );
  const isAnotherBank = (listed("recipient_bank_bik") ?? service.recipient.bik) !== service.recipient.bik;
  const recipient = {
    ...service.recipient,
    ...(isAnotherBank && { bank: undefined, correspondentAccount: undefined }),
    ...Object.fromEntries(given),
  };
  const purpose = listed("purpose") ?? `${service.name}. ${service.fields[0]?.name}: ${payment.account}`;
  return { recipient, account, payer: listed("payer_fio"), payerStatus: listed("payer_status"), purpose };
}

export const stateReportOf = (deps: EndingDeps, { partyId, id }: BillPayment): Promise<RegistryReport | undefined> =>
  findReport(deps, { partyId, registry: "gis-gmp", subject: id });

/** For a payment to the state that has just been credited, or cancelled after that. A correction names its own `subject`. */
export async function reportToState(deps: EndingDeps, payment: BillPayment, subject?: string): Promise<Write[]> {
  const service = serviceIn(await catalogueOf(deps), payment.serviceId);
  if (!service?.stateCharges) return [];
  const { partyId, id, number, amountMinor, currency, endedAt: paidAt, cancellation, cancelMinor } = payment;
  const isCancelled = cancellation === "done";
  const { account: uin, ...facts } = transferFactsOf(deps, service, payment);
  const cancelled = payment.state === "failed" ? amountMinor : isCancelled ? cancelMinor : 0n;
  const money = { amount: Number(amountMinor), cancelled: Number(cancelled), currency };
  return [
    queueReport(
      deps,
      { partyId, registry: "gis-gmp", subject: subject ?? (isCancelled ? `${id}:cancelled` : id) },
      { payment: id, number, uin, paidAt, ...money, ...facts },
    ),
  ];
}
