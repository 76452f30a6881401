import type { z } from "zod";
import type { Terminal } from "../../core/merchants/index.ts";
import type { ApiDeps } from "../v1/index.ts";
import type { YookassaSettings } from "./settings.ts";

/** To this API, a terminal is a whole shop. It sees only the payments that it made here. */
export interface Shop {
  terminal: Terminal;
  settings: YookassaSettings;
  /** The gateway is a sandbox. A notification is told so only when it is sent. */
  isTest?: boolean;
}

export interface Context<Input = unknown> extends Shop {
  deps: ApiDeps;
  /** The body of a POST, or the query of a GET. */
  input: Input;
  /** The id in the path. */
  pathId: string;
  /** The id for whatever a POST creates. It is the same each time that one Idempotence-Key runs. */
  operationId: string;
}

export interface Endpoint<Input = unknown> {
  method: "GET" | "POST" | "DELETE";
  /** Under /v3, with `:id` for an id. */
  path: string;
  input?: z.ZodType<Input>;
  /** A closed contract may still do it. It may do every GET, too. */
  outlivesContract?: true;
  /** It changes the merchant's settings, and the audit log calls it this. */
  auditedAs?: string;
  /** It gives the answer's body or a `Refusal`. A POST is run again for each repeat, and must first look for what it has made. */
  run(context: Context<Input>): Promise<object>;
}

/** Only ties the handler's type to its schema. */
export const endpoint = <Input>(definition: Endpoint<Input>): Endpoint => definition;
