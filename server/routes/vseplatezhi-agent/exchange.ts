import { VSEPLATEZHI_BASE_PATH } from "../../../agent-protocol/vseplatezhi/index.ts";
import { parseXml } from "../../../agent-protocol/xml/index.ts";
import { readBody } from "../http/body.ts";
import type { Call } from "../http/deps.ts";
import { type BusyAnswer, overRate } from "../http/gate.ts";
import { inRussian } from "../http/russian.ts";
import { balance, providerInfo } from "./agent-info.ts";
import { refuse, send, type Version } from "./answer.ts";
import { authenticate, type Operation } from "./caller.ts";
import { cancelPayment } from "./cancel.ts";
import { deleteCard, listCards, saveCard } from "./cards.ts";
import { activate, createCashLink, deactivate, linkStatus, operationStatus } from "./cash-register.ts";
import { clientInfo } from "./client-info.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { checkDocument } from "./document-checks.ts";
import { createSubscription, deleteSubscription } from "./fines.ts";
import { processPayment, verifyPayment } from "./payment.ts";
import { changePoint, createPoint, pointInfo } from "./points.ts";
import { paymentOrder, stateReceipt } from "./printed-receipts.ts";
import { createQr, qrStatus } from "./qr.ts";
import { basketStatus, extendedStatus, paymentStatus } from "./status.ts";
import { first, normalised, textIn } from "./wire.ts";

const MAX_REQUEST_BYTES = 1024 * 1024;
const [FIRST, SECOND, BOTH]: Version[][] = [["1.0"], ["2.0"], ["1.0", "2.0"]];

/** By path in lower case. */
const OPERATIONS = new Map<string, [versions: Version[] | undefined, operation: Operation]>([
  ["getproviderinfo", [FIRST, providerInfo]],
  ["getagentbalance", [FIRST, balance]],
  ["getclientinfo", [FIRST, clientInfo]],
  ["verifypayment", [BOTH, verifyPayment]],
  ["processpayment", [BOTH, processPayment]],
  ["cancelpayment", [FIRST, cancelPayment]],
  ["checkpaymentstatus", [FIRST, paymentStatus]],
  ["getpaymentorder", [FIRST, paymentOrder]],
  ["gisgmpreceipt", [FIRST, stateReceipt]],
  ["createsubscription", [FIRST, createSubscription]],
  ["deletesubscription", [FIRST, deleteSubscription]],
  ["createpointcode", [FIRST, createPoint]],
  ["changepointcode", [FIRST, changePoint]],
  ["getpointcodeinfo", [FIRST, pointInfo]],
  ["getcountableinfo", [BOTH, checkDocument]],
  ["checkpayrequeststatus", [SECOND, basketStatus]],
  ["checkpayrequestextendedstatus", [SECOND, extendedStatus]],
  ["card/save", [SECOND, saveCard]],
  ["card/get-all-by-user", [SECOND, listCards]],
  ["card/delete", [SECOND, deleteCard]],
  ["qr-code/create", [SECOND, createQr]],
  ["qr-code/checkstatus", [SECOND, qrStatus]],
  ["cash-register-qrc/create", [SECOND, createCashLink]],
  ["cash-register-qrc/activate", [SECOND, activate]],
  ["cash-register-qrc/deactivate", [SECOND, deactivate]],
  ["cash-register-qrc/status", [SECOND, linkStatus]],
  ["cash-register-qrc/status/params", [SECOND, operationStatus]],
]);

/** The guide does not say on which side of the operation `2.0` goes. */
export function readPath(path: string): { name: string; version: Version } {
  const parts = path.slice(VSEPLATEZHI_BASE_PATH.length).toLowerCase().split("/").filter(Boolean);
  return { name: parts.filter((part) => part !== "2.0").join("/"), version: parts.includes("2.0") ? "2.0" : "1.0" };
}

export const vsePlatezhiAgentBusy: BusyAnswer = (_deps, c, { cause }) =>
  send(refuse("try-later", inRussian(cause)), readPath(c.req.path).version);

export async function exchange(deps: VsePlatezhiAgentDeps, c: Call): Promise<Response> {
  const [path, receivedAt] = [readPath(c.req.path), deps.clock.now()];
  const known = await authenticate(deps, c);
  if (typeof known === "string") return send(refuse("impossible", inRussian(known)), path.version, 401);
  known.trace.isRefused = true;
  const busy = await overRate(deps, c, `${known.protocol} ${known.access.login}`);
  if (busy) return vsePlatezhiAgentBusy(deps, c, busy);
  const [versions, operation] = OPERATIONS.get(path.name) ?? [];
  if (!versions || !operation) return send(refuse("bad-request", "такой операции нет"), path.version, 404);
  // An operation that only the second version has needs no suffix to tell it from the first's.
  const version = versions.includes("1.0") ? path.version : "2.0";
  const body = await readBody(c, MAX_REQUEST_BYTES);
  const parsed = body ? parseXml(body) : { problem: `the body is larger than ${MAX_REQUEST_BYTES} bytes` };
  if ("problem" in parsed) return send(refuse("bad-request", inRussian(parsed.problem)), version);
  const request = normalised(parsed.root);
  if (request.name !== "request") return send(refuse("bad-request", "корневым элементом должен быть request"), version);
  if (textIn("version", request) !== version || !versions.includes(version)) {
    const ways = versions.map((each) => (each === "1.0" ? "1.0" : "2.0 с /2.0/ в адресе"));
    return send(refuse("wrong-version", `для этой операции нужна версия ${ways.join(" или ")}`), version);
  }
  const auth = first(request, "auth");
  if (textIn("login", auth) !== known.access.login) return send(refuse("wrong-login"), version);
  const answer = await operation(
    deps,
    { ...known, version, receivedAt, point: textIn("pointCode", request, auth) ?? "" },
    request,
  );
  known.trace.isRefused = answer.code !== "ok";
  return send(answer, version);
}
