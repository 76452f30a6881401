import { getContext, setContext } from "svelte";
import type { Party, Role } from "../server/routes/cabinet/contract.ts";
import { ROOT } from "./address.svelte.ts";
import { login } from "./login.svelte.ts";
import { formatDate, formatMoney, formatTime } from "./text/format.ts";

export type Access = "read" | "money" | "manage" | "operator";

/** This only hides what the server would refuse. */
const RIGHTS: Record<Role, Access[]> = {
  operator: ["read", "money", "manage", "operator"],
  owner: ["read", "money", "manage"],
  finance: ["read", "money"],
  "read-only": ["read"],
  seller: ["read"],
};

/** Whose pages these are: a party's, or with none the operator's own. */
export interface Scope {
  party: Party | null;
  /** What the addresses of its pages start with. */
  base: string;
  /** What the paths of its requests start with. */
  api: string;
  isTest: boolean;
  /** The user is one of the party's sellers, and sees nothing of the party's own. */
  isSeller: boolean;
  currency: string;
  may(access: Access): boolean;
  money(minor: number, currency?: string): string;
  time(instant: string | null): string;
  date(day: string): string;
  today(): string;
}

/** Where a party's live pages are. Those of its test mode are below that. */
export const liveBaseOf = (party: Party | null): string =>
  login.me?.role === "operator" && party ? `${ROOT}/parties/${party.id}` : ROOT;

/** The operator may change a party's contract while in its pages, so each page that opens gets the latest `party`. */
export function openScope(latest: () => Party | null, isTest = false): Scope {
  const party = latest();
  const [api, role] = [party ? `/parties/${isTest ? "test-" : ""}${party.id}` : "", login.me?.role ?? "read-only"];
  const [timeZone, currency] = [party?.timeZone ?? login.me?.timeZone, party?.currency ?? "RUB"];
  return setContext<Scope>("scope", {
    get party() {
      return latest();
    },
    api,
    currency,
    isTest,
    isSeller: role === "seller",
    base: liveBaseOf(party) + (isTest ? "/test" : ""),
    may: (access) => RIGHTS[role].includes(access) && !(isTest && access === "operator"),
    money: (minor, other = currency) => formatMoney(minor, other),
    time: (instant) => (instant ? formatTime(instant, timeZone) : ""),
    date: formatDate,
    today: () => new Date().toLocaleDateString("sv", { timeZone }),
  });
}

export const getScope = (): Scope => getContext("scope");
