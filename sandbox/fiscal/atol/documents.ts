// What the service takes, by edition 5.23 of the manual for version 4, and by public clients for version 5.
import { z } from "zod";
import type { Given } from "../register.ts";

export type Version = "v4" | "v5";

const roubles = z.number().min(0).max(10_000_000_000).multipleOf(0.01);
const inn = z.string().regex(/^(\d{10}|\d{12})$/);
const phones = z.array(z.string().regex(/^\+?\d{1,18}$/)).min(1);
const date = z.string().regex(/^\d\d\.\d\d\.\d{4}$/);

const VAT_CODES = {
  ...{ none: 6, vat0: 5, vat5: 7, vat7: 8, vat10: 2, vat20: 1, vat22: 11 },
  ...{ vat105: 9, vat107: 10, vat110: 4, vat120: 3, vat122: 12 },
};
const METHODS = [
  "full_prepayment",
  "prepayment",
  "advance",
  "full_payment",
  "partial_payment",
  "credit",
  "credit_payment",
] as const;
const OBJECTS = [
  ...["commodity", "excise", "job", "service", "gambling_bet", "gambling_prize", "lottery", "lottery_prize"],
  ...["intellectual_activity", "payment", "agent_commission", "composite", "another"],
];
const AGENTS = [
  "bank_paying_agent",
  "bank_paying_subagent",
  "paying_agent",
  "paying_subagent",
  "attorney",
  "commission_agent",
  "another",
];

const vat = z.strictObject({
  type: z.enum(Object.keys(VAT_CODES) as (keyof typeof VAT_CODES)[]),
  sum: roubles.optional(),
});

const commonItem = {
  quantity: z.number().min(0.000001).max(99_999_999),
  ...{ name: z.string().min(1).max(128), price: roubles, sum: roubles, payment_method: z.enum(METHODS), vat },
  agent_info: z
    .strictObject({
      type: z.enum(AGENTS),
      paying_agent: z
        .strictObject({ operation: z.string().max(24), phones })
        .partial()
        .optional(),
      receive_payments_operator: z.strictObject({ phones }).optional(),
      money_transfer_operator: z
        .strictObject({ phones, name: z.string(), address: z.string(), inn })
        .partial()
        .optional(),
    })
    .optional(),
  supplier_info: z.strictObject({ phones: phones.optional(), name: z.string().optional(), inn }).optional(),
};

const itemOfV4 = z.strictObject({
  ...commonItem,
  measurement_unit: z.string().max(16).optional(),
  payment_object: z.enum(OBJECTS),
});

const itemOfV5 = z
  .strictObject({
    ...commonItem,
    measure: z.literal([
      0, 10, 11, 12, 20, 21, 22, 30, 31, 32, 40, 41, 42, 50, 51, 70, 71, 72, 73, 80, 81, 82, 83, 255,
    ]),
    payment_object: z.int().min(1).max(33),
    mark_code: z
      .strictObject({ gs1m: z.base64(), short: z.string().max(38), fur: z.string().length(20) })
      .partial()
      .optional(),
    mark_processing_mode: z.literal("0").optional(),
    planned_status: z.int().min(1).max(6).optional(),
    mark_quantity: z.strictObject({ numerator: z.int(), denominator: z.int() }).optional(),
    sectoral_item_props: z
      .array(z.strictObject({ federal_id: z.string().length(3), date, number: z.string(), value: z.string() }))
      .optional(),
  })
  .refine(({ mark_code, payment_object }) => !mark_code === ![31, 33].includes(payment_object), { path: ["mark_code"] })
  .refine(({ mark_code, mark_processing_mode }) => !mark_code === !mark_processing_mode, {
    path: ["mark_processing_mode"],
  })
  .refine(({ mark_code, planned_status }) => planned_status || !(mark_code?.gs1m ?? mark_code?.short), {
    path: ["planned_status"],
  });

type Item = z.output<typeof itemOfV4> | z.output<typeof itemOfV5>;

const company = z.strictObject({
  email: z.string().min(1).max(64),
  sno: z.enum(["osn", "usn_income", "usn_income_outcome", "esn", "patent"]).optional(),
  inn,
  payment_address: z.string().min(1).max(256),
});
const payments = z
  .array(z.strictObject({ type: z.int().min(0).max(9), sum: roubles }))
  .min(1)
  .max(10);

const client = z
  .strictObject({
    email: z
      .string()
      .regex(/^\S+@\S+$/)
      .max(64),
    phone: z.string().regex(/^\+?\d{1,18}$/),
    name: z.string().max(256),
    inn,
  })
  .partial()
  .refine(({ email, phone }) => email ?? phone);

const receiptOf = (item: z.ZodType<Item>) =>
  z.strictObject({
    client,
    company,
    items: z
      .array(item.refine(({ agent_info, supplier_info }) => !agent_info || supplier_info, { path: ["supplier_info"] }))
      .min(1)
      .max(100),
    payments,
    total: roubles,
    internet: z.boolean().optional(),
    timezone: z.int().min(1).max(11).optional(),
    additional_check_props: z.string().max(16).optional(),
  });

const basis = { type: z.enum(["self", "instruction"]), base_date: date };
const CORRECTIONS = {
  v4: z
    .strictObject({
      ...{ company: company.omit({ email: true }), payments, vats: z.array(vat.required()).min(1).max(6) },
      ...{ client: client.optional(), internet: z.boolean().optional() },
      correction_info: z.strictObject({ ...basis, base_number: z.string() }),
    })
    .refine((given) => !given.internet || given.client, { path: ["client"] }),
  v5: receiptOf(itemOfV5).extend({
    correction_info: z.strictObject({ ...basis, base_number: z.string().max(32).optional() }),
  }),
};
const RECEIPTS = { v4: receiptOf(itemOfV4), v5: receiptOf(itemOfV5) };

export const OPERATIONS: Record<Version, string[]> = {
  v4: ["sell", "sell_refund", "sell_correction"],
  v5: ["sell", "sell_refund", "sell_correction", "sell_refund_correction"],
};

const envelope = {
  timestamp: z.string().regex(/^\d\d\.\d\d\.\d{4} \d\d:\d\d:\d\d$/),
  external_id: z.string().min(1).max(128),
  service: z.strictObject({ callback_url: z.string().max(256) }).optional(),
};

export type Content = z.output<typeof RECEIPTS.v5> | z.output<(typeof CORRECTIONS)[Version]>;

/** The paths of the fields that are wrong, or what was sent. */
export function readDocument(
  version: Version,
  operation: string,
  body: unknown,
): string[] | { externalId: string; content: Content } {
  const schema = operation.endsWith("_correction")
    ? z.strictObject({ ...envelope, correction: CORRECTIONS[version] })
    : z.strictObject({ ...envelope, receipt: RECEIPTS[version] });
  const { data, error } = schema.safeParse(body);
  if (error) return error.issues.map(({ path }) => `#/${path.join("/")}`);
  return { externalId: data.external_id, content: "receipt" in data ? data.receipt : data.correction };
}

const kopecks = (sum: number): number => Math.round(sum * 100);

/** As the register behind the service sees it. */
export function asPrinted(group: string, operation: string, content: Content): Given {
  const paid = (type?: number): number =>
    kopecks(content.payments.reduce((sum, each) => sum + ((type ?? each.type) === each.type ? each.sum : 0), 0));
  const lines = ("items" in content ? content.items : []).map((item) => ({
    ...{ name: item.name, quantity: String(item.quantity), unit: "measure" in item ? item.measure : 0 },
    ...{
      price: kopecks(item.price),
      amount: kopecks(item.sum),
      vat: VAT_CODES[item.vat.type],
      vatAmount: kopecks(item.vat.sum ?? 0),
    },
    ...{
      method: METHODS.indexOf(item.payment_method) + 1,
      subject: 0,
      mark: "mark_code" in item ? item.mark_code : undefined,
    },
  }));
  return {
    ...{ register: group, inn: content.company.inn, taxSystem: 0, place: content.company.payment_address, contact: "" },
    ...{ operation: operation.includes("refund") ? 2 : 1, total: paid(), prepaid: paid(2), credit: paid(3), lines },
    correction: "correction_info" in content ? content.correction_info : undefined,
  };
}
