import { z } from "zod";
import {
  acceptChallengeResult,
  failChallenge,
  type ResultTerms,
  resultFields,
  resultTermsOf,
  THREE_DS_VERSION,
  THREE_DS_VERSIONS,
  toResult,
} from "../../core/payments/index.ts";
import type { CheckoutDeps } from "../checkout/deps.ts";
import { readJson } from "../http/body.ts";
import { clientChainOf } from "../http/client-certificate.ts";
import type { Call } from "../http/deps.ts";
import { attemptKeyOf } from "./addresses.ts";

const ERRORS = {
  "101": "Message received invalid",
  "102": "Message version number not supported",
  "201": "Required data element missing",
  "202": "Critical message extension not recognised",
  "203": "Format of one or more data elements is invalid",
  "301": "Transaction ID not recognised",
  "303": "Access denied, invalid endpoint",
  "403": "Transient system failure",
} as const;

const id = z.guid().optional().catch(undefined);
const transactionIds = z.object({ threeDSServerTransID: id, acsTransID: id, dsTransID: id });
const envelope = z.looseObject({ messageType: z.enum(["RReq", "Erro"]) });
const finalStatus = z.object({ transStatus: z.enum(["Y", "A", "N", "U", "R"]).optional() });
const versioned = z.object({ messageVersion: z.enum(THREE_DS_VERSIONS) });
const ALL_IDS = "threeDSServerTransID,acsTransID,dsTransID";

export function erro(errorCode: keyof typeof ERRORS, errorDetail: string, message?: unknown): object {
  const about = { ...transactionIds.safeParse(message).data, errorMessageType: "RReq", errorComponent: "S" };
  return {
    messageType: "Erro",
    messageVersion: versioned.safeParse(message).data?.messageVersion ?? THREE_DS_VERSION,
    ...about,
    errorCode,
    errorDescription: ERRORS[errorCode],
    errorDetail,
  };
}

function refuseFields(message: Record<string, unknown>, error: z.ZodError, { version }: ResultTerms): object {
  const fields = [...new Set(error.issues.map(({ path }) => String(path[0])))];
  const missing = fields.filter((field) => message[field] === undefined);
  if (missing.length > 0) return erro("201", missing.join(","), message);
  if (fields.includes("messageVersion")) return erro("102", version, message);
  return erro(fields.includes("messageExtension") ? "202" : "203", fields.join(","), message);
}

/** The directory servers that the caller's TLS client certificate belongs to. */
function sendersOf({ directoryServers }: CheckoutDeps, c: Call): string[] {
  const chain = clientChainOf(c);
  return directoryServers.filter((server) => server.isIdentifiedBy(chain)).map(({ name }) => name);
}

/** The RReq, which alone decides a challenge. It needs the client certificate, the secret address and all three ids. */
export async function receiveResults(deps: CheckoutDeps, c: Call): Promise<Response> {
  const senders = sendersOf(deps, c);
  if (senders.length === 0) return c.json(erro("303", "the directory server's client certificate is required"), 403);
  const message = envelope.safeParse(await readJson(c)).data;
  if (!message) return c.json(erro("101", "expected an RReq in JSON"));
  const ids = transactionIds.parse(message);
  const key = attemptKeyOf(deps.keys, "results", c);
  if (message.messageType === "Erro") {
    if (key) await failChallenge(deps, key, senders);
    deps.log.warn(
      { attempt: ids.threeDSServerTransID, errorCode: String(message.errorCode).slice(0, 3) },
      "directory server sent an error",
    );
    return c.body(null, 204);
  }
  const terms = key && (await resultTermsOf(deps, key));
  if (!key || !terms) return c.json(erro("301", ALL_IDS, message));
  const rreq = resultFields(terms).and(finalStatus).safeParse(message);
  if (!rreq.success) return c.json(refuseFields(message, rreq.error, terms));
  const isOwnAddress = key.id === rreq.data.threeDSServerTransID.toLowerCase();
  const outcome = isOwnAddress ? await acceptChallengeResult(deps, key, senders, toResult(rreq.data)) : "unrecognised";
  if (outcome === "unrecognised") return c.json(erro("301", ALL_IDS, message));
  return c.json({ messageType: "RRes", messageVersion: terms.version, ...ids, resultsStatus: "01" });
}
