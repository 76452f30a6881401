import type { z } from "zod";
import type { Platform } from "../../../platform/platform.ts";
import type { BankHttp, BankReply } from "../bank-api/index.ts";
import type { Answer } from "./answers.ts";
import { accountFaultOf } from "./codes.ts";
import type { TbankSettings } from "./settings.ts";
import { tokenOf } from "./signature.ts";

type Call<Fields> = <Body extends Answer>(
  method: string,
  fields: Fields,
  answer: z.ZodType<Body>,
) => Promise<BankReply<Body>>;

/** The calls of one operation, which share its time. */
export interface Client extends Pick<Platform, "clock" | "log"> {
  settings: TbankSettings;
  post: Call<Record<string, unknown>>;
  postForm: Call<Record<string, string>>;
  get<Body extends Answer>(path: string, answer: z.ZodType<Body>): Promise<BankReply<Body>>;
}

export type BeginClient = (notAfter?: Date) => Client;

export const UNKNOWN = { outcome: "unknown" } as const;

export function clientsOf(
  { clock, log }: Pick<Platform, "clock" | "log">,
  http: BankHttp,
  settings: TbankSettings,
): BeginClient {
  function signed<Fields extends object>(given: Fields): Fields & Record<"TerminalKey" | "Token", string> {
    const fields = { TerminalKey: settings.terminalKey, ...given };
    return { ...fields, Token: tokenOf(fields as Record<string, unknown>, settings.password) };
  }
  function watched<Body extends Answer>(reply: BankReply<Body>): BankReply<Body> {
    const fault = "body" in reply && accountFaultOf(reply.body.ErrorCode);
    if (fault) http.reportFault(fault);
    return reply;
  }
  return (notAfter) => {
    const deadline = http.deadline(notAfter);
    return {
      ...{ clock, log, settings },
      post: (path, fields, answer) => http.call({ path, json: signed(fields), answer, deadline }).then(watched),
      postForm: (path, fields, answer) => http.call({ path, form: signed(fields), answer, deadline }).then(watched),
      get: (path, answer) => http.call({ path, answer, deadline }).then(watched),
    };
  };
}

export const isSuccess = ({ Success, ErrorCode }: Answer): boolean => Success && ErrorCode === "0";
