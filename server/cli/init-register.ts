// What `sluice init` asks about fiscal receipts.
import { z } from "zod";
import { requisites } from "../core/merchants/index.ts";
import { isSite, TAX_SYSTEMS } from "../core/payments/index.ts";
import { serviceAddress } from "../platform/net/service-address.ts";
import { innFault, isEmail } from "../platform/readers/index.ts";
import { nameIn, plainText, shortCode } from "../platform/text.ts";
import { refuseFlags } from "./init-flags.ts";
import type { Interview } from "./questions.ts";

type ServiceFlag = `register${"Url" | "Login" | "Password" | "Group"}`;
type Flag = "inn" | "taxSystem" | "site" | "sellerEmail" | "yookassaRegister" | ServiceFlag;
export type RegisterOptions = Partial<Record<Flag, string>>;

export interface Receipts {
  /** The shop's terminal's. */
  cashRegister: object;
  /** The links file's. There is none where the bank's own register makes the receipts. */
  fiscal?: object;
  /** More fields for the bank's account in the links file. */
  ofAccount?: object;
}

const inn = requisites.inn.refine((digits) => !innFault(digits), "has a wrong check digit");

/** As a shop's accountant calls them. Either name is taken. */
const IN_RUSSIAN: Record<keyof typeof TAX_SYSTEMS, string> = {
  general: "ОСН",
  "simplified-income": "УСН доходы",
  "simplified-profit": "УСН доходы минус расходы",
  agricultural: "ЕСХН",
  patent: "ПСН",
};
const TAX_NAMES = Object.entries(IN_RUSSIAN);
const TAX_CHOICES = TAX_NAMES.map(([name, russian]) => `${name} (${russian})`).join(", ");

const taxSystemText = z
  .string()
  .toLowerCase()
  .transform((text) => TAX_NAMES.find(([, russian]) => russian.toLowerCase() === text)?.[0] ?? text)
  .pipe(nameIn(TAX_SYSTEMS));

/** With `always`, `sluice links check` fails at a shop for which YooKassa has not switched receipts on. */
async function askYookassaRegister({ ask }: Interview, given: RegisterOptions): Promise<object> {
  const register = await ask({
    text: "Who makes the receipts: YooKassa's own service, «Чеки от ЮKassa» (yookassa), or a cash register that you connected to it (connected)",
    ...{ flag: "--yookassa-register", given: given.yookassaRegister, fallback: "connected" },
    answer: z
      .string()
      .toLowerCase()
      .pipe(z.enum(["yookassa", "connected"], "must be yookassa or connected")),
  });
  return { receipts: "always", register };
}

async function askService({ ask }: Interview, given: RegisterOptions, bankMayHaveOne: boolean) {
  const { registerUrl, registerLogin, registerPassword, registerGroup } = given;
  const url = await ask({
    text: `The API of your cash register at ATOL Online, Evotor or Ferma, which ends in /possystem/v5 or /v4${bankMayHaveOne ? ". Leave it empty if receipts go through the bank" : ""}`,
    ...{
      flag: "--register-url",
      given: registerUrl,
      answer: serviceAddress,
      fallback: bankMayHaveOne ? "" : undefined,
    },
  });
  if (!url) return void refuseFlags({ registerLogin, registerPassword, registerGroup }, "needs --register-url");
  const login = await ask({
    text: "Your login there",
    flag: "--register-login",
    given: registerLogin,
    answer: plainText(100),
  });
  const password = await ask({
    ...{ text: "Its password", flag: "--register-password", given: registerPassword },
    ...{ variable: "SLUICE_REGISTER_PASSWORD", isSecret: true, answer: plainText(100) },
  });
  const group = await ask({
    text: "The code of your group of registers",
    flag: "--register-group",
    given: registerGroup,
    answer: shortCode,
  });
  return { group, fiscal: { type: "atol", url, login, password } };
}

/** `bank` is the type of the shop's. Nothing if it makes no receipts here, or there is no shop. */
export async function askReceipts(
  interview: Interview,
  given: RegisterOptions,
  bank?: string,
): Promise<Receipts | undefined> {
  const { ask } = interview;
  const { taxSystem, site, sellerEmail, registerUrl, registerLogin, registerPassword, registerGroup } = given;
  const others = { taxSystem, site, sellerEmail, registerUrl, registerLogin, registerPassword, registerGroup };
  const { yookassaRegister } = given;
  if (bank !== "yookassa") refuseFlags({ yookassaRegister }, "is only for --bank yookassa");
  if (!bank) return void refuseFlags({ inn: given.inn, ...others }, "needs a bank");
  const number = await ask({
    text: "The shop's INN, if it makes fiscal receipts (54-FZ)",
    flag: "--inn",
    given: given.inn,
    fallback: "",
    answer: inn,
  });
  if (!number) return void refuseFlags({ ...others, yookassaRegister }, "needs --inn");
  const seller = {
    inn: number,
    taxSystem: await ask({
      ...{ text: `Its tax system: ${TAX_CHOICES}`, flag: "--tax-system", given: taxSystem },
      answer: taxSystemText,
    }),
    place: await ask({
      text: "Its web address, as in the cash register's registration",
      flag: "--site",
      given: site,
      answer: z.string().refine(isSite, "must be a web address"),
    }),
    email: await ask({
      ...{
        text: "Its email address, from which buyers get their receipts",
        flag: "--seller-email",
        given: sellerEmail,
      },
      answer: plainText(64).refine(isEmail, "must be an email address"),
    }),
  };
  const service = await askService(interview, given, bank === "tbank" || bank === "yookassa");
  if (service) {
    refuseFlags({ yookassaRegister }, "is not for a shop with --register-url");
    return { cashRegister: { id: service.group, ...seller }, fiscal: service.fiscal };
  }
  const ofAccount = bank === "yookassa" ? await askYookassaRegister(interview, given) : undefined;
  return { cashRegister: { id: "bank", ...seller }, ofAccount };
}
