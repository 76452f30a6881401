import { isUtf8 } from "node:buffer";
import { z } from "zod";
import { currencyOf, MAX_AMOUNT_MINOR } from "../../core/money/index.ts";
import { type ContactField, isPayerName, type OrderRequest } from "../../core/payments/index.ts";
import { valueWithoutCardData, withoutCardData } from "../../core/vault/index.ts";
import { plainWords, problemsOf } from "../../platform/files/json-file.ts";
import { isEmail, normalisePhone } from "../../platform/readers/index.ts";
import { appAddress, plainText, webAddress, wholeNumber } from "../../platform/text.ts";
import { parseJson } from "../http/body.ts";
import { excessIn } from "../http/json-size.ts";
import { inRussian } from "../http/russian.ts";
import { type Reply, refusal } from "./exchange.ts";
import { PAYMENTS } from "./settings.ts";
import type { Point } from "./signature.ts";

const SOURCES = {
  "BANKCARD-PS": "card",
  SBP: "sbp",
  SBERPAY: "sberpay",
  MOBILE_MONEY: "mobile-money",
  HALYK_QR: "halyk-qr",
  ELQR: "elqr",
} as const;

/** Real clients send what they do not have as null or as an empty string, and numbers and ids in either JSON type. */
const optional = <Value>(schema: z.ZodType<Value>) =>
  z.preprocess((given) => (given === null || given === "" ? undefined : given), schema.optional());
const asText = (given: unknown): unknown => (Number.isSafeInteger(given) ? String(given) : given);
const asNumber = (given: unknown): unknown =>
  typeof given === "string" && /^\d{1,15}$/.test(given) ? Number(given) : given;
const text = (maxLength: number) => z.preprocess(asText, plainText(maxLength));

const fields = z.object({
  id: text(100),
  currency: text(100),
  sum: z.preprocess(asNumber, wholeNumber(1, Number(MAX_AMOUNT_MINOR))),
  date: plainText(40).regex(/^\d{4}-\d\d-\d\d/, "must be a date such as 2027-01-31T09:00:00.000Z"),
  client: optional(text(255)),
  service: z.preprocess(asNumber, z.int()),
  product: plainText(255),
  description: optional(plainText(1000)),
  redirectUrlSuccess: optional(webAddress()),
  redirectUrlError: optional(webAddress()),
  source: optional(
    z.enum(Object.keys(SOURCES) as (keyof typeof SOURCES)[], `must be one of ${Object.keys(SOURCES).join(", ")}`),
  ),
  params: optional(
    z
      .array(z.object({ code: optional(plainText(100)), value: optional(text(2000)) }))
      .max(50, "must have at most 50 entries"),
  ),
});
type Fields = z.output<typeof fields>;

export const badField = (field: string, cause: string): Reply =>
  refusal("bad-field", `Ошибочное значение параметра: ${inRussian(cause)} [Ошибочное поле: '${field}']`);

const paramOf = ({ params }: Fields, code: string): string | undefined =>
  params?.find((param) => param.code === code)?.value?.trim() || undefined;

const paramsToKeep = ({ params = [] }: Fields): Fields["params"] =>
  params.map(({ code, value }) => ({
    code: code && withoutCardData(code),
    value: value && valueWithoutCardData(code ?? "", value),
  }));

/** What the merchant says of the payer, which the payer then cannot change. */
function payerOf(given: Fields, { appSchemes }: Point["settings"]): Partial<OrderRequest> | Reply {
  const [payerName, email, phoneNumber, appUrl] = ["customerName", "customerEmail", "phoneNumber", "deepLink"].map(
    (code) => paramOf(given, code),
  );
  const phone = phoneNumber && normalisePhone(phoneNumber);
  if (payerName && !isPayerName(payerName))
    return badField("customerName", "должно быть одной строкой не длиннее 100 символов");
  if (email && !isEmail(email)) return badField("customerEmail", "must be an email address");
  if (phoneNumber && !phone) return badField("phoneNumber", "нужен номер телефона с кодом страны");
  if (appUrl && !appAddress.safeParse(appUrl).success)
    return badField("deepLink", "нужен веб-адрес или ссылка приложения");
  if (appUrl && appSchemes && !["http", "https", ...appSchemes].includes(new URL(appUrl).protocol.slice(0, -1)))
    return badField("deepLink", "нужен веб-адрес или ссылка со схемой из appSchemes этой точки");
  if (!appUrl && given.source === "SBERPAY") return badField("deepLink", "должно быть задано для SBERPAY");
  const known: Record<ContactField, string | undefined> = { name: payerName, email, phone };
  return {
    payerName,
    email,
    phone,
    appUrl,
    lockedFields: (["name", "email", "phone"] as const).filter((field) => known[field]),
  };
}

export function readOrderRequest(
  { terminal, settings }: Point,
  protocol: string,
  body: Buffer,
): (OrderRequest & { currency: string }) | Reply {
  const json = parseJson(body);
  if (json === undefined)
    return refusal("bad-field", `the body ${excessIn(body) ?? (isUtf8(body) ? "is not JSON" : "is not in UTF-8")}`);
  const { data: given, error } = fields.safeParse(json, { error: plainWords });
  const [problem] = error ? problemsOf(error) : [];
  if (!given) return badField(problem?.path || "body", problem?.message ?? "");
  const [own, others] = [terminal.merchant.currency, protocol === PAYMENTS ? terminal.currencies : []];
  const currency = [own, ...others].find((code) => [code, currencyOf(code).number].includes(given.currency));
  if (!currency) return badField("currency", [`нужна валюта мерчанта ${own}`, ...others].join(" или "));
  if (!settings.services.includes(given.service)) return badField("service", "у точки нет такой услуги");
  const payer = payerOf(given, settings);
  if ("body" in payer) return payer;
  return {
    protocol,
    reference: given.id,
    amountMinor: BigInt(given.sum),
    currency,
    description: [given.product, given.description].filter(Boolean).join("\n"),
    source: given.source && SOURCES[given.source],
    successUrl: given.redirectUrlSuccess ?? settings.successUrl,
    failureUrl: given.redirectUrlError ?? settings.errorUrl,
    declineIsFinal: protocol === PAYMENTS && settings.declineIsFinal,
    ...payer,
    details: {
      service: String(given.service),
      product: withoutCardData(given.product),
      client: withoutCardData(given.client ?? ""),
      params: JSON.stringify(paramsToKeep(given)),
    },
  };
}
