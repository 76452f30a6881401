import { createPublicKey } from "node:crypto";
import { ATOL_PARTY, BANK_ACCOUNTS, type BankAccount, PARTIES, PLATFORM_PARTY } from "../workload.ts";
import { merchantOf } from "./bank-accounts.ts";
import { CASCADE_RULES, GATEWAY_RULES } from "./cascade.ts";

export const secretKeyOf = (party: number): string => `sk_fault_run_${String(party).padStart(32, "0")}`;
export const agentOf = (party: number): { login: string; password: string; point: number; pointCode: string } => ({
  login: `agent-${party}`,
  password: "fault run",
  point: 7000 + party,
  pointCode: "kiosk",
});

export const BANK_ACCOUNT = {
  ...{ inn: "7700000016", kpp: "770001001", account: "40702810000000000002" },
  ...{ bank: "АО «Демо Банк», г. Москва", bik: "044500002", correspondentAccount: "30101810000000000002" },
};

const REGISTER = { id: "1", inn: BANK_ACCOUNT.inn, taxSystem: "general", place: "https://shop.example" };
const ATOL_REGISTERS = { ...REGISTER, id: "faults-x20", registers: 20, email: "shop@example.com" };

function rulesOf(account: BankAccount | undefined): object[] | undefined {
  return account === "cascade" ? CASCADE_RULES : account && [{ acquirers: [`fault-${account}`] }];
}

/** The run's own part of a parties file. Only the first merchant is paid out at a close, so the others can pay cards. */
export function partiesFor(receiverUrl: string, agentKey: string, atolLogin: object): Record<string, object[]> {
  const publicKey = createPublicKey(agentKey).export({ type: "spki", format: "pem" });
  const each = (length: number, make: (party: number) => object): object[] =>
    Array.from({ length }, (_, party) => make(party));
  return {
    routing: GATEWAY_RULES,
    merchants: each(PLATFORM_PARTY + 1, (party) => ({
      ...{ number: merchantOf(party), name: `Shop ${party}`, mcc: "5499", currency: "RUB" },
      ...(party === 0 ? { product: "demo", bankAccount: BANK_ACCOUNT } : { tariff: "demo" }),
      ...(party === PLATFORM_PARTY && { platform: true }),
      riskRules: [{ name: "Marked for review", when: { metadata: { review: ["yes"] } }, action: "review" }],
      terminals: [
        {
          number: "1",
          sources: ["card", "sbp"],
          routing: rulesOf(BANK_ACCOUNTS[party - PARTIES]),
          instalments: [{ code: "thirds", tenors: [3] }],
          ...(party === ATOL_PARTY
            ? { cashRegister: ATOL_REGISTERS, registerLogin: atolLogin }
            : { cashRegister: REGISTER }),
          // All payers share ten cards and one address.
          cardTesting: { perCard: 100_000, perAddress: 100_000, windowMinutes: 1 },
          api: {
            secretKey: secretKeyOf(party),
            webhookUrl: `${receiverUrl}/api`,
            webhookSecret: `whsec_${"A".repeat(32)}`,
          },
        },
      ],
    })),
    agents: each(PARTIES, (party) => {
      const { login, password, point, pointCode } = agentOf(party);
      return {
        ...{ code: login, name: `Agent ${party}`, currency: "RUB", overdraft: "1000000000.00", services: [1] },
        ...{ tariff: "demo", funding: "card", reward: { percent: "0.50" } },
        paylogic: [{ point, login, password, callbackUrl: `${receiverUrl}/paylogic` }],
        vseplatezhi: { login, password, publicKey, pointCodes: [pointCode], notifyUrl: `${receiverUrl}/vseplatezhi` },
      };
    }),
  };
}
