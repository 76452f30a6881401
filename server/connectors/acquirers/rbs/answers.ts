// The shapes of the bank's answers. Editions differ: a number may come as a string, a name may end in `Url` or `URL`, and a field
// may be null or missing. So names are read in lower case, and only what a decision rests on can make an answer unreadable.
import { z } from "zod";
import { pageAddress } from "../bank-api/index.ts";

function withLowerNames(value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const given = Object.entries(value).filter(([, each]) => each !== null && each !== "");
  return Object.fromEntries(given.map(([name, each]) => [name.toLowerCase(), each]));
}

const block = <Shape extends z.ZodRawShape>(shape: Shape) => z.preprocess(withLowerNames, z.object(shape));
const extra = <Schema extends z.ZodType>(schema: Schema) => schema.optional().catch(undefined);

const text = z.union([z.string(), z.number()]).transform(String);
const integer = text.pipe(z.string().regex(/^-?\d{1,9}$/)).transform(Number);
const amount = text.pipe(z.string().regex(/^\d{1,15}$/)).transform(BigInt);
const flag = z.unknown().transform((value) => String(value) === "true");
const id = text.pipe(z.string().regex(/^[!-~]{1,255}$/));
/** "000" is 0 as well, and a processing centre's own code may have letters. */
const actionCode = text
  .pipe(z.string().regex(/^-?\w{1,9}$/))
  .transform((code) => (/^-?\d+$/.test(code) ? String(Number(code)) : code));

/** 0, or none at all, says that the request was understood, and nothing about the payment. */
const errorcode = integer.default(0);

export const plainAnswer = block({ errorcode });

export const registerAnswer = block({
  errorcode,
  orderid: id.optional(),
  formurl: extra(pageAddress),
  externalparams: extra(block({ sboldeeplink: extra(z.string()), sbolinactive: extra(flag) })),
}).refine((answer) => answer.errorcode !== 0 || answer.orderid !== undefined, { path: ["orderId"] });

export const qrAnswer = block({ errorcode, payload: extra(z.string()) });

export const paymentAnswer = block({
  errorcode,
  threedsservertransid: extra(id),
  threedsmethodurl: extra(pageAddress),
  threedsmethoddatapacked: extra(z.string()),
  acsurl: extra(pageAddress),
  packedcreq: extra(z.string()),
  pareq: extra(z.string()),
  termurl: extra(pageAddress),
  redirect: extra(z.string()),
});

export const statusAnswer = block({
  errorcode,
  orderstatus: integer.optional(),
  ordernumber: extra(text),
  actioncode: extra(actionCode),
  amount: amount.optional(),
  authrefnum: extra(id),
  chargeback: extra(flag),
  attributes: extra(z.array(block({ name: extra(text), value: extra(id) }))),
  cardauthinfo: extra(
    block({ maskedpan: extra(text), pan: extra(text), expiration: extra(text), approvalcode: extra(id) }),
  ),
  bindinginfo: extra(block({ clientid: extra(text), bindingid: extra(id) })),
  paymentamountinfo: block({
    approvedamount: amount.optional(),
    depositedamount: amount.optional(),
    refundedamount: amount.optional(),
  }).optional(),
  refunds: extra(z.array(block({ externalrefundid: extra(text), actioncode: extra(actionCode) }))),
}).refine((answer) => (answer.orderstatus === undefined ? answer.errorcode !== 0 : answer.amount !== undefined), {
  path: ["orderStatus and amount"],
});

export type PaymentAnswer = z.output<typeof paymentAnswer>;
export type RegisterAnswer = z.output<typeof registerAnswer>;
export type StatusAnswer = z.output<typeof statusAnswer>;
