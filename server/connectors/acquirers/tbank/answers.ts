// What we read of the bank's answers. It spells ids, sums and codes as strings in some and as numbers in others.
import { z } from "zod";
import { plainText } from "../../../platform/text.ts";
import { pageAddress } from "../bank-api/index.ts";

/** A number too long for JSON's doubles has lost digits, so it is refused. */
export const text = z.union([z.string(), z.int().transform(String)]);
export const optional = <Value>(schema: z.ZodType<Value>) => schema.optional().catch(undefined);
export const id = text.pipe(z.string().regex(/^[\w-]{1,64}$/));

const kopecks = text.pipe(z.string().regex(/^\d{1,15}$/)).transform(BigInt);
const flag = z.union([z.boolean(), z.stringbool()]);

export const plain = z.object({
  Success: flag,
  ErrorCode: id.catch("0"),
  Status: optional(z.string()),
});
export type Answer = z.output<typeof plain>;

export const closingAnswer = plain.extend({ Message: optional(plainText(300)) });

export const initAnswer = plain.extend({ PaymentId: optional(id), PaymentURL: optional(pageAddress) });

export const stateAnswer = plain.extend({
  OrderId: optional(text),
  Amount: optional(kopecks),
  Params: optional(z.array(z.object({ Key: optional(text), Value: optional(text) }))),
});

const listedPayment = z.object({
  PaymentId: id,
  Status: z.string(),
  RRN: optional(text.pipe(z.string().regex(/^\w{1,12}$/))),
  ErrorCode: optional(id),
});
export const orderAnswer = plain.extend({ Payments: z.array(listedPayment).nullish() });

export const cancelAnswer = plain.extend({ OriginalAmount: optional(kopecks), NewAmount: optional(kopecks) });

export const qrRefundAnswer = plain.extend({ QrCancelCode: optional(id), Amount: optional(kopecks) });

export const qrAnswer = plain.extend({ Data: optional(pageAddress) });

const member = z.object({
  NspkBankId: text.pipe(z.string().regex(/^\d{12}$/)),
  BankName: z.string().min(1).max(200),
  BankLogo: z.unknown().optional(),
  BankOrder: z.number().catch(Number.MAX_SAFE_INTEGER),
});
export type Member = z.output<typeof member>;
export const membersAnswer = plain.extend({ BankList: optional(z.array(optional(member))) });

/** A wallet's link may open its app by a scheme of its own, but never runs a script. */
const appAddress = z.url({ protocol: /^(?!(?:javascript|data|vbscript|blob|file)$)/ });
export const walletAnswer = plain.extend({
  Params: optional(z.object({ RedirectUrl: optional(appAddress), Version: optional(z.string().regex(/^\d\.\d$/)) })),
});

const listedCard = z.object({
  Status: optional(text),
  Pan: optional(text),
  ExpDate: optional(text),
  RebillId: optional(id),
});
/** A list has no envelope, and a refusal has. */
export const cardsAnswer = z.union([
  z.array(listedCard).transform((Cards) => ({ Success: true, ErrorCode: "0", Cards })),
  plain.transform((refusal) => ({ ...refusal, Cards: [] })),
]);

export const versionAnswer = plain.extend({
  Version: optional(text),
  TdsServerTransID: optional(text),
  ThreeDSMethodURL: optional(pageAddress),
});

export const finishAnswer = plain.extend({
  RebillId: optional(id),
  ACSUrl: optional(pageAddress),
  TdsServerTransId: optional(text),
  AcsTransId: optional(text),
  MD: optional(text),
  PaReq: optional(text),
});
