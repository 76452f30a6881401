import { MEMBER_ID } from "./links.ts";

interface Member {
  bankName: string;
  schema: string;
  package_name?: string;
  /** The real list spells this both ways. */
  isWebClientActive?: boolean | string;
}

const MEMBERS: readonly (Member & { colour: string; webQuery?: string })[] = [
  {
    bankName: "Sandbox Bank",
    colour: "#0b6157",
    schema: `bank${MEMBER_ID}`,
    package_name: "test.sandbox.bank",
    isWebClientActive: true,
  },
  {
    bankName: "Банк Тридевятого царства",
    colour: "#a3301f",
    schema: "bank100000000902",
    package_name: "test.sandbox.tridevyatoe",
    isWebClientActive: "true",
  },
  {
    bankName: "Лукоморье Банк",
    colour: "#35691e",
    schema: "bank100000000903",
    package_name: "test.sandbox.lukomorye",
    isWebClientActive: "false",
  },
  { bankName: "Кощей Капитал", colour: "#37343f", schema: "koscheipay", package_name: "test.sandbox.koschei" },
  { bankName: "Жар-птица Кредит", colour: "#b45309", schema: "bank100000000905", isWebClientActive: false },
  { bankName: "Емеля Финанс", colour: "#1d4f9c", schema: "bank100000000906", package_name: "test.sandbox.emelya" },
  { bankName: "Поле Чудес Инвест", colour: "#7a2f8f", schema: "bank100000000907" },
  {
    bankName: "Самобранка Банк",
    colour: "#9c1d54",
    schema: "bank100000000908",
    isWebClientActive: true,
    webQuery: "?params=",
  },
];

export function memberList(webUrl: string): { dictionary: (Member & { logoURL: string; webClientUrl?: string })[] } {
  const dictionary = MEMBERS.map(({ colour: _, webQuery = "", ...member }) => ({
    ...member,
    logoURL: `${webUrl}/bank/logos/${member.schema}.svg`,
    webClientUrl: member.isWebClientActive === undefined ? undefined : `${webUrl}/bank/web${webQuery}`,
  }));
  return { dictionary };
}

export function logo(fileName: string): string | undefined {
  const member = MEMBERS.find(({ schema }) => fileName === `${schema}.svg`);
  if (!member) return undefined;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 48 48"><rect width="48" height="48" rx="12" fill="${member.colour}"/><text x="24" y="33" text-anchor="middle" font-family="sans-serif" font-size="26" font-weight="700" fill="#fff">${member.bankName[0]}</text></svg>`;
}
