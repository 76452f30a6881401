import type { BillPayment } from "../../../../drizzle/schema/index.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Field, FieldProblem } from "../catalogue/index.ts";
import { withoutSecrets } from "./card-data.ts";

/** What the agent said. */
export interface Particulars {
  account: string;
  fields: Field[];
  /** The last that it sent for a gap. */
  supplied?: Field[];
  outlet?: Record<string, string>;
  /** Where to send the service's SMS receipt. */
  receiptPhone?: string;
  /** The provider's own id for the bill that the agent named. */
  bill?: string;
  /** What the agent called the provider's fee, where its protocol has that sent back unchanged. */
  feeWording?: { name?: string; percent?: string };
  cancelledBy?: { person?: string; comment?: string };
}

/** What came of it, in more words than its state. */
export interface Report {
  /** Why we refused it. */
  cause?: string;
  problems?: FieldProblem[];
  /** The issuer's response code. */
  declineCode?: string;
  providerCode?: string;
  providerMessage?: string;
  fields?: Field[];
}

type Keys = Pick<Platform, "keys">;

const context = (part: string, { partyId, id }: RowKey): string => `bill-${part}:${partyId}:${id}`;

export const encryptParticulars = ({ keys }: Keys, key: RowKey, particulars: Particulars): Buffer =>
  keys.encrypt("vault", JSON.stringify(particulars), context("request", key));

/** A payment that an earlier version stored may have a CVC among its fields, and that goes no further. */
export function particularsOf({ keys }: Keys, payment: BillPayment): Particulars {
  const stored = JSON.parse(keys.decrypt("vault", payment.sealedRequest, context("request", payment))) as Particulars;
  return {
    ...stored,
    fields: withoutSecrets(stored.fields),
    supplied: stored.supplied && withoutSecrets(stored.supplied),
  };
}

export const encryptReport = ({ keys }: Keys, key: RowKey, report: Report): Buffer =>
  keys.encrypt(
    "vault",
    JSON.stringify({ ...report, fields: report.fields && withoutSecrets(report.fields) }),
    context("report", key),
  );

export function reportOf({ keys }: Keys, payment: BillPayment): Report {
  const { sealedReport } = payment;
  return sealedReport ? (JSON.parse(keys.decrypt("vault", sealedReport, context("report", payment))) as Report) : {};
}
