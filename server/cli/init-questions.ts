import { z } from "zod";
import { secretKeyText, shopIdText } from "../connectors/acquirers/yookassa/index.ts";
import { emailText, passwordText } from "../core/admin/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { pemSource } from "../platform/crypto/pem.ts";
import { OperatorError } from "../platform/errors.ts";
import { serviceAddress } from "../platform/net/service-address.ts";
import { plainText } from "../platform/text.ts";
import { refuseFlags } from "./init-flags.ts";
import { askProvider, type ProviderOptions } from "./init-provider.ts";
import { askReceipts, type Receipts, type RegisterOptions } from "./init-register.ts";
import { askSms, type SmsOptions } from "./init-sms.ts";
import { askPlace, askStripeAccount, type Place, type StripeOptions } from "./init-stripe.ts";
import { type Interview, startInterview } from "./questions.ts";

type Flag = "publicUrl" | "bank" | "bankUrl" | "bankLogin" | "bankPassword" | "callbackKey" | "ca" | "paidTo" | "fee";
export type InitOptions = Partial<Record<Flag | "shop" | "mcc" | "operator" | "operatorPassword", string>> &
  ProviderOptions &
  RegisterOptions &
  SmsOptions &
  StripeOptions;

export interface Answers {
  publicUrl: string;
  /** An entry of the links file's `acquirers`. An agent network may have no bank, and then has no shop either. */
  account?: { name: string } & Record<string, string>;
  shop?: { name: string; mcc: string; isPaidDirect: boolean; feePercent: string };
  /** Left out, the shop is in roubles and keeps the gateway's default time zone. */
  place?: Place;
  operator: { email: string; password: string };
  /** An entry of the links file's `providers`, and its `sms`. */
  provider?: { name: string };
  sms?: object;
  receipts?: Receipts;
}

const oneOf = (...words: [string, string]) =>
  z
    .string()
    .toLowerCase()
    .pipe(z.enum(words, `must be ${words.join(" or ")}`));

const publicAddress = serviceAddress
  .refine((url) => !URL.canParse(url) || new URL(url).href === `${new URL(url).origin}/`, "must have no path")
  .transform((url) => new URL(url).origin);

const percent = z
  .string()
  .transform((text) => text.replace(",", ".").replace(/\s*%$/, ""))
  .pipe(z.string().regex(/^\d{1,2}(\.\d{1,2})?$/, "must be a percentage such as 2.5"));

/** One of an account's credentials: its field in the links file, and how it is asked for. */
const credential = (field: string, text: string, answer: z.ZodType<string, string>) => ({ field, text, answer });

const PASSWORD = credential("password", "Its password", plainText(200));

const BANKS = {
  tbank: { path: "/v2", login: credential("terminalKey", "The terminal key", plainText(20)), secret: PASSWORD },
  rbs: { path: "/payment/rest", login: credential("userName", "The API user name", plainText(100)), secret: PASSWORD },
  yookassa: {
    path: "/v3",
    login: credential("shopId", "The shop's id (shopId)", shopIdText),
    secret: credential("secretKey", "Its secret key", secretKeyText),
  },
};

async function askAccount(interview: Interview, given: InitOptions, publicUrl: string): Promise<Answers["account"]> {
  const { ask } = interview;
  const type = await ask({
    text: "The bank: tbank, rbs for Alfa-Bank and others, yookassa, stripe, or none if you only pay bills as an agent",
    ...{ flag: "--bank", given: given.bank },
    answer: z
      .string()
      .toLowerCase()
      .pipe(z.enum(["tbank", "rbs", "yookassa", "stripe", "none"], "must be tbank, rbs, yookassa or stripe")),
  });
  if (type === "stripe") return askStripeAccount(interview, given, publicUrl);
  refuseFlags({ currency: given.currency, timeZone: given.timeZone }, "is only for --bank stripe");
  if (type === "none") {
    const { bankUrl, bankLogin, bankPassword, callbackKey, ca, paidTo, fee, shop, mcc } = given;
    refuseFlags({ bankUrl, bankLogin, bankPassword, callbackKey, ca, paidTo, fee, shop, mcc }, "needs a bank");
    return undefined;
  }
  if (type !== "rbs" && given.callbackKey) throw new OperatorError("--callback-key is only for --bank rbs or stripe");
  const bank = BANKS[type as keyof typeof BANKS];
  const url = await ask({
    ...{ text: `The address of its API, which usually ends in ${bank.path}`, flag: "--bank-url", given: given.bankUrl },
    answer: serviceAddress,
  });
  const login = await ask({
    text: bank.login.text,
    flag: "--bank-login",
    given: given.bankLogin,
    answer: bank.login.answer,
  });
  const password = await ask({
    ...{ text: bank.secret.text, flag: "--bank-password", given: given.bankPassword, variable: "SLUICE_BANK_PASSWORD" },
    ...{ isSecret: true, answer: bank.secret.answer },
  });
  const callbackKey =
    type === "rbs" &&
    (await ask({
      ...{ text: "The key that signs callbacks, if the bank gave you one", flag: "--callback-key", fallback: "" },
      ...{ given: given.callbackKey, variable: "SLUICE_CALLBACK_KEY", isSecret: true, answer: plainText(200) },
    }));
  const ca = await ask({
    ...{ text: "The file of its certificate authority, if that is not a usual one", flag: "--ca", given: given.ca },
    ...{ fallback: "", answer: pemSource(".", "certificate") },
  });
  return {
    name: type,
    type,
    url,
    [bank.login.field]: login,
    [bank.secret.field]: password,
    ...(callbackKey && { callbackKey }),
    ...(ca && { ca }),
  };
}

async function askShop({ ask }: Interview, given: InitOptions): Promise<Answers["shop"]> {
  const name = await ask({
    text: "The shop's name, as payers will see it",
    flag: "--shop",
    given: given.shop,
    answer: plainText(100),
  });
  const mcc = await ask({
    ...{
      text: "Its merchant category code, from the bank's contract",
      flag: "--mcc",
      given: given.mcc,
      fallback: "5999",
    },
    answer: z.string().regex(/^\d{4}$/, "must be four digits"),
  });
  const paidTo = await ask({
    text: "Whom does the bank pay: the shop itself (shop), or you, who then pay the shop or its sellers (operator)",
    ...{ flag: "--paid-to", given: given.paidTo, answer: oneOf("shop", "operator") },
  });
  if (paidTo === "shop" && given.fee) throw new OperatorError("--fee is only for --paid-to operator");
  if (paidTo === "shop") return { name, mcc, isPaidDirect: true, feePercent: "0" };
  const fee = {
    text: "Your fee on each sale, in percent",
    flag: "--fee",
    given: given.fee,
    fallback: "0",
    answer: percent,
  };
  return { name, mcc, isPaidDirect: false, feePercent: await ask(fee) };
}

async function askOperator({ ask }: Interview, given: InitOptions): Promise<Answers["operator"]> {
  const email = await ask({
    text: "The first operator's email address",
    flag: "--operator",
    given: given.operator,
    answer: emailText,
  });
  const password = await ask({
    ...{ text: "A new password for them, of 12 characters or more", flag: "--operator-password", answer: passwordText },
    ...{ given: given.operatorPassword, variable: "SLUICE_OPERATOR_PASSWORD", isSecret: true, isNew: true },
  });
  return { email, password };
}

/** Whoever has given every needed flag but the secrets is asked only for those. */
export async function askForSetup(settings: Settings, given: InitOptions): Promise<Answers> {
  const address = given.publicUrl ?? settings.SLUICE_PUBLIC_URL;
  const bank = given.bank?.toLowerCase();
  const ofAccount = bank === "stripe" ? given.currency : given.bankLogin;
  const ofBank = bank === "none" ? [] : [given.bankUrl, ofAccount, given.shop, given.paidTo];
  const needed = [address, given.bank, ...ofBank, given.operator];
  const interview = startInterview({ skipsOptional: !needed.includes(undefined) });
  try {
    const text = "The gateway's public address, such as https://pay.example.com";
    const publicUrl = await interview.ask({ text, flag: "--public-url", given: address, answer: publicAddress });
    const account = await askAccount(interview, given, publicUrl);
    const place = account?.type === "stripe" ? await askPlace(interview, given) : undefined;
    if (place && place.currency !== "RUB") refuseFlags({ inn: given.inn }, "is only for a shop in RUB");
    // Bill payments and fiscal receipts are Russian, so a shop elsewhere is asked about them only after a flag of theirs.
    const ofRussia = place ? interview.withoutOptional() : interview;
    return {
      publicUrl,
      account,
      place,
      shop: account && (await askShop(interview, given)),
      operator: await askOperator(interview, given),
      // The optional links come last, so that answers which are piped in may end before them.
      provider: await askProvider(given.provider ? interview : ofRussia, given, { isNeeded: !account }),
      sms: await askSms(interview, given),
      receipts: await askReceipts(given.inn ? interview : ofRussia, given, account?.type),
    };
  } finally {
    interview.close();
  }
}
