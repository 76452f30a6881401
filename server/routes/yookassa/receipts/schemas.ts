// A receipt as the API gives it. The rules for its values are the native API's, and `content.ts` holds it to those.
import { z } from "zod";
import {
  asNumber,
  flag,
  freeText,
  integer,
  oneOf,
  price,
  text,
  unsupported,
  uuid,
  withoutFloatError,
  wordIn,
} from "../fields.ts";
import { AGENT_TYPES, MEASURES, PAYMENT_MODES, SUBJECTS, TAX_SYSTEMS, VAT_RATES } from "./words.ts";

const roubles = price.refine(({ currency }) => currency === "RUB", { path: ["currency"], error: "must be RUB" });

const code = z.string().optional();

/** Many shops send it in Base64, where the 01 that begins it is MDE. */
const gs1Code = code.transform((given) => (given?.startsWith("MDE") ? Buffer.from(given, "base64").toString() : given));

const markCode = z
  .strictObject({
    ...{ gs_1m: gs1Code, short: code, fur: code, mark_code_raw: code },
    ...{ unknown: unsupported(), ean_8: unsupported(), ean_13: unsupported(), itf_14: unsupported() },
    ...{ gs_10: unsupported(), egais_20: unsupported(), egais_30: unsupported() },
  })
  .refine(({ gs_1m, short, fur }) => [gs_1m, short, fur].filter(Boolean).length <= 1, "must have one code");

const industryDetails = z.strictObject({
  federal_id: text(3),
  document_date: text(30),
  document_number: text(32),
  value: text(256),
});

const OF_MARKED_GOODS = ["mark_quantity", "payment_subject_industry_details", "planned_status"] as const;

const item = z
  .strictObject({
    description: freeText(128),
    amount: roubles,
    quantity: z.preprocess(asNumber, z.number()).transform(withoutFloatError),
    vat_code: wordIn(VAT_RATES),
    measure: wordIn(MEASURES).optional(),
    payment_subject: wordIn(SUBJECTS).optional(),
    payment_mode: wordIn(PAYMENT_MODES).optional(),
    mark_code_info: markCode.optional(),
    mark_quantity: z.strictObject({ numerator: integer(1, 1e6), denominator: integer(1, 1e6) }).optional(),
    payment_subject_industry_details: z.array(industryDetails).max(1, "must have one entry").optional(),
    /** The register is told these two by what the line is, and only such values can follow from that. */
    mark_mode: integer(0, 0).optional(),
    planned_status: integer(1, 4).optional(),
    agent_type: wordIn(AGENT_TYPES).optional(),
    supplier: z.strictObject({ name: freeText(200), inn: text(20), phone: text(30) }).optional(),
    ...{
      product_code: unsupported(": give mark_code_info"),
      excise: unsupported(),
      country_of_origin_code: unsupported(),
    },
    ...{ customs_declaration_number: unsupported(), additional_payment_subject_props: unsupported() },
  })
  .superRefine((given, context) => {
    const stray = !given.mark_code_info && OF_MARKED_GOODS.find((name) => given[name]);
    if (stray) context.addIssue({ code: "custom", path: [stray], message: "needs mark_code_info" });
  });
export type Item = z.output<typeof item>;

const contact = { email: text(254).optional(), phone: text(30).optional() };

export const givenReceipt = z.strictObject({
  customer: z.strictObject({ ...contact, full_name: freeText(256).optional(), inn: text(20).optional() }).optional(),
  /** Older clients give these beside `customer`, or in its place. */
  ...contact,
  items: z.array(item),
  /** The PHP SDK repeats here those of `items` that are for delivery. */
  shipping_items: z.array(z.unknown()).optional(),
  /** The specification has these two only in POST /receipts, but the SDKs allow them in any receipt. */
  send: flag.refine(Boolean, "must be true").optional(),
  settlements: z.array(z.strictObject({ type: oneOf(["cashless"]), amount: roubles })).optional(),
  internet: flag.optional(),
  tax_system_code: wordIn(TAX_SYSTEMS).optional(),
  timezone: integer(1, 11).optional(),
  ...{ receipt_industry_details: unsupported(), receipt_operational_details: unsupported() },
  additional_user_props: unsupported(),
});
export type GivenReceipt = Omit<z.output<typeof givenReceipt>, "settlements">;

export const createReceipt = givenReceipt.extend({
  type: oneOf(["payment", "refund"]),
  payment_id: uuid.optional(),
  refund_id: uuid.optional(),
  settlements: z.array(z.strictObject({ type: oneOf(["cashless", "prepayment"]), amount: roubles })),
  on_behalf_of: unsupported(),
});
