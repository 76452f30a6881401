// What many of the cabinet's pages are sent. Types only.
import type { AwaitingSellerOf } from "./seller-contract.ts";

export type Role = "operator" | "owner" | "finance" | "read-only" | "seller";

export type Entry = Record<string, unknown>;

export interface List<Item> {
  data: Item[];
  nextCursor: string | null;
}

export interface Problem {
  code: string;
  title: string;
  detail?: string;
  errors?: { path: string; message: string }[];
}

export interface Party {
  id: number;
  kind: "merchant" | "agent";
  code: string;
  name: string;
  currency: string;
  state: string;
  timeZone: string;
  /** A product's code, or else a tariff's. */
  terms: string;
  /** It may have sellers. */
  isPlatform?: true;
}

export type AwaitingSeller = AwaitingSellerOf<Party>;

export interface Me {
  email: string;
  role: Role;
  /** For a seller's login, it is the platform. */
  party: Party | null;
  sellerName?: string;
  /** What must be done before anything else opens. */
  needs: "password" | "totp" | null;
  hasTotp: boolean;
  /** Whether the gateway has a mail server. */
  sendsMail: boolean;
  csrfToken: string;
  version: string;
  isSandbox: boolean;
  publicUrl: string;
  /** The head office's. */
  timeZone: string;
  /** Of the currencies that do not have two decimals. */
  exponents: Record<string, number>;
}

export interface User {
  id: string;
  email: string;
  role: Role;
  isActive: boolean;
  hasTotp: boolean;
  /** Of the role and `isActive`. */
  version: string;
}

/** Shown once. A secret with a `file` is offered as a download, and may be in base64. */
export interface Issued {
  secrets: { name: string; value: string; file?: string; isBase64?: boolean }[];
}
