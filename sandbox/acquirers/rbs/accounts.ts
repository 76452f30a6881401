// The bank's merchants. What a real bank's support sets for each merchant is fixed here by the start of its login.
import { derive } from "../../secrets.ts";

export interface Profile {
  /** Of `getOrderStatusExtended.do`'s answer. */
  version: number;
  roubleCode: "643" | "810";
  /** How many cards a payer may try on one order. */
  tries: number;
  callbacks: "get" | "post" | "unsigned";
  /** Whether it may send card numbers, and whose 3DS Server then checks the payer. */
  cardData?: "bank-3ds" | "own-3ds";
  /** It has no `decline.do`, ignores `externalRefundId`, allows 32 characters in an order's number, and writes its numbers as strings. */
  isOldEdition?: true;
  hasSberPay?: true;
  /** The `features` of an order that it has no permission for. */
  deniedFeatures?: readonly string[];
}

const PROFILES = {
  rbs: { version: 46, roubleCode: "643", tries: 1, callbacks: "get", hasSberPay: true },
  "rbs-own": { version: 46, roubleCode: "643", tries: 3, callbacks: "post", cardData: "bank-3ds" },
  "rbs-3ds": { version: 46, roubleCode: "643", tries: 1, callbacks: "post", cardData: "own-3ds" },
  "rbs-old": { version: 3, roubleCode: "810", tries: 3, callbacks: "unsigned", isOldEdition: true },
  "rbs-v1": { version: 1, roubleCode: "643", tries: 1, callbacks: "unsigned", deniedFeatures: ["VERIFY"] },
} as const satisfies Record<string, Profile>;

export type RbsKind = keyof typeof PROFILES;
export const RBS_KINDS = Object.keys(PROFILES) as RbsKind[];

export interface Account extends Profile {
  login: string;
  password: string;
  callbackKey: string;
}

/** A login is a kind, a dot and any name, as in `rbs-old.bakery`. So a test can have as many merchants as it likes. */
export function accountOf(seed: string, login: string): Account | undefined {
  const kind = RBS_KINDS.find((each) => login.startsWith(`${each}.`));
  const secret = (use: string): string => derive(seed, "rbs", use, login).toString("hex", 0, 12);
  return kind && { ...PROFILES[kind], login, password: secret("password"), callbackKey: secret("callbacks") };
}

/** An entry for a links file's `acquirers`. `webUrl` is where the gateway finds the sandbox. Each `name` is its own merchant. */
export function rbsLink(
  seed: string,
  webUrl: string,
  kind: RbsKind = "rbs",
  name: string = kind,
): Record<string, unknown> {
  const { login, password, callbackKey, ...profile } = accountOf(seed, `${kind}.${name}`) as Account;
  return {
    ...{ name, type: "rbs", url: `${webUrl}/rbs/payment/rest`, userName: login, password },
    membersUrl: `${webUrl}/rbs/members.json`,
    ...(profile.callbacks !== "unsigned" && { callbackKey }),
    ...(profile.cardData && { cards: "own" }),
    ...(profile.cardData === "own-3ds" && { threeDs: "own" }),
    ...(profile.roubleCode === "810" && { roubleCode: 810 }),
    ...(profile.hasSberPay && { methods: ["card", "sbp", "sberpay"] }),
  };
}
