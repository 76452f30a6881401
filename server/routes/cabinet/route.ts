import { z } from "zod";
import type { Login, User } from "../../core/admin/index.ts";
import type { Contract } from "../../core/merchants/index.ts";
import { dateText } from "../../core/money/index.ts";
import type { Page } from "../../platform/db/paging.ts";
import { uuidFromHex } from "../../platform/ids.ts";
import type { Call } from "../http/deps.ts";
import type { List } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";

/** Who may call a route of a party's. An operator always may. The others must also be that party's own users. */
export const ROLES_BY_ACCESS = {
  read: ["owner", "finance", "read-only"],
  money: ["owner", "finance"],
  manage: ["owner"],
  operator: [],
} as const satisfies Record<string, readonly User["role"][]>;

export interface Context<Input> {
  deps: CabinetDeps;
  c: Call;
  input: Input;
  params: Record<string, string>;
  login: Login;
  /** Adds a line to the audit log's outcome of this change. */
  note(line: string): void;
}

export interface PartyContext<Input> extends Context<Input> {
  party: Contract;
}

interface Definition<Given> {
  /** A method and a path below `/cabinet/api`. Every POST is a change, and is entered in the audit log under `action`. */
  at: `${"GET" | "POST"} /${string}`;
  action?: string;
  maxBodyBytes?: number;
  /** Fields of the input that the audit log must not hold. */
  unlogged?: readonly string[];
  /** A `Failure` is sent as a problem, a `Response` as it is, and anything else as JSON. */
  run(context: Given): Promise<unknown>;
}

export interface Route extends Definition<PartyContext<unknown>> {
  /** `self` is anyone who is signed in, also before their password and TOTP are set up. `seller` is a seller's login alone. */
  access: keyof typeof ROLES_BY_ACCESS | "self" | "seller";
  kind?: "merchant" | "agent";
  /** Without one, the route checks the query and the body itself. */
  input?: z.ZodType;
}

const NOTHING = z.strictObject({});

export function route<Input>(
  access: "self" | "operator",
  definition: Definition<Context<Input>> & { input?: z.ZodType<Input> },
): Route {
  return { input: NOTHING, ...definition, access } as Route;
}

/** Its path goes under `/parties/:party`. */
export function partyRoute<Input>(
  access: keyof typeof ROLES_BY_ACCESS,
  definition: Definition<PartyContext<Input>> & { kind?: Route["kind"]; input?: z.ZodType<Input> },
): Route {
  return {
    input: NOTHING,
    ...definition,
    access,
    at: definition.at.replace(" /", " /parties/:party/").replace(/\/$/, ""),
  } as Route;
}

/** Its `party` is the platform of the user's seller. */
export const sellerRoute = <Input>(definition: Definition<PartyContext<Input>> & { input: z.ZodType<Input> }): Route =>
  ({ ...definition, access: "seller" }) as Route;

/** The years near 0 and 9999 are dates too, but not all of them are PostgreSQL's. */
export const nearDate = dateText.refine((date) => date >= "1970" && date < "3000", "must be from 1970 to 2999");

const MAX_FILE_BYTES = 20 * 1024 * 1024;

export const fileContent = z.base64("must be in base64");
export const UPLOAD = { maxBodyBytes: (MAX_FILE_BYTES * 3) / 2 };

export const PAGE_SIZE = 25;

export const cursorLike = (pattern: RegExp) =>
  z.string().regex(pattern, "must be a nextCursor from an earlier page").optional();

export const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** A row's id from a path. One that is malformed names no row. */
export const idIn = (text = ""): string => (UUID.test(text) ? text : uuidFromHex("0".repeat(32)));

export async function listOf<Row, Item>(
  { rows, next }: Page<Row>,
  present: (row: Row) => Item | Promise<Item>,
): Promise<List<Item>> {
  return { data: await Promise.all(rows.map(present)), nextCursor: next ?? null };
}
