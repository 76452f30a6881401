// A request to verify or process, in either version, read as far as its signature needs.

import { basketText, paymentText, type SignedPayment } from "../../../agent-protocol/vseplatezhi/index.ts";
import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import type { Field, Service } from "../../core/billpay/index.ts";
import { type Answer, refuse } from "./answer.ts";
import { type Caller, hasSigned } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { serviceNamed, splitAccount } from "./services.ts";
import { all, fieldsIn, first, MAX_ID_LENGTH, readDate, readSum, textIn, writeSum } from "./wire.ts";

export interface SentPayment extends SignedPayment {
  service: Service;
  /** The service's own, without the account. */
  fields: Field[];
  totalAmount?: string;
  totalFee?: string;
  currency?: string;
  element: XmlElement;
}

export interface SentBasket {
  payments: SentPayment[];
  /** Only in the second version. */
  requestId?: string;
  takenAt: Date;
  /** The request's own elements, which may stand inside the operation's or beside it. */
  places: XmlElement[];
}

const MAX_PAYMENTS = 100;
const OWN_FIELDS = ["totalamount", "totalfee", "agentamount", "currency"];

async function readPayment(
  deps: VsePlatezhiAgentDeps,
  element: XmlElement,
  agentTransactionId: string,
  serviceId = "",
): Promise<SentPayment | undefined> {
  const service = await serviceNamed(deps, serviceId);
  if (!service) return undefined;
  const given = fieldsIn(element);
  const own = (name: string): string | undefined =>
    given.find((field) => field.name.toLowerCase() === name)?.value || undefined;
  const theirs = splitAccount(
    service,
    given.filter(({ name }) => !OWN_FIELDS.includes(name.toLowerCase())),
  );
  return {
    agentTransactionId,
    serviceId,
    service,
    ...theirs,
    totalAmount: own("totalamount"),
    totalFee: own("totalfee"),
    currency: own("currency"),
    element,
  };
}

function problemWithIds(
  ids: (string | undefined)[],
  requestId: string | undefined,
  needs: Record<"ids" | "requestId", boolean>,
): Answer | undefined {
  if (needs.ids && ids.includes(undefined)) return refuse("no-transaction-id");
  if (ids.some((id = "") => id.length > MAX_ID_LENGTH)) return refuse("long-transaction-id");
  if (new Set(ids).size < ids.length) return refuse("repeated-ids");
  if (needs.requestId && !requestId) return refuse("no-transaction-id", "нужен agentRequestId");
  return (requestId?.length ?? 0) > MAX_ID_LENGTH ? refuse("long-request-id") : undefined;
}

/** A sum is signed as it was sent, or with two decimals. */
export const spellingsOf = (sum = ""): string[] => [sum, writeSum(readSum(sum) ?? 0n)];

function signedTexts({ access: { login } }: Caller, { payments, requestId, places }: SentBasket): string[] {
  const date = textIn("date", ...places) ?? "";
  if (requestId === undefined)
    return payments.flatMap((payment) =>
      spellingsOf(payment.totalAmount).map((sum) => paymentText(login, payment, sum, date)),
    );
  return spellingsOf(textIn("totalRequestAmount", ...places)).flatMap((totalRequestAmount) =>
    [true, false].map((asNumbers) =>
      basketText(login, payments, { agentRequestId: requestId, totalRequestAmount, date }, asNumbers),
    ),
  );
}

export async function readSentBasket(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  request: XmlElement,
  name: "verifyPayment" | "processPayment",
): Promise<SentBasket | Answer> {
  const [isFirstVersion, isSigned] = [caller.version === "1.0", name === "processPayment"];
  const operation = first(request, name);
  const elements = all(operation, "payment");
  const most = isFirstVersion ? 1 : MAX_PAYMENTS;
  if (!operation || elements.length === 0 || elements.length > most)
    return refuse("bad-request", `в ${name} должно быть от 1 до ${most} элементов payment`);
  const places = [operation, request];
  const ids = elements.map((element) => textIn("agentTransactionId", element, ...(isFirstVersion ? places : [])));
  const requestId = isFirstVersion ? undefined : textIn("agentRequestId", ...places);
  const problem = problemWithIds(ids, requestId, {
    ids: isSigned || !isFirstVersion,
    requestId: isSigned && !isFirstVersion,
  });
  if (problem) return problem;
  const takenAt = isSigned ? readDate(textIn("date", ...places)) : deps.clock.now();
  if (!takenAt) return refuse("bad-date", "поле date должно иметь вид ДД/ММ/ГГГГ чч:мм:сс");

  const payments: SentPayment[] = [];
  for (const [index, element] of elements.entries()) {
    const serviceId = isFirstVersion ? textIn("id", first(request, "service")) : textIn("serviceId", element);
    const payment = await readPayment(deps, element, ids[index] ?? "", serviceId);
    if (!payment) return refuse("unknown-service", serviceId?.slice(0, 50));
    payments.push(payment);
  }
  const basket = { payments, requestId, takenAt, places };
  return !isSigned || hasSigned(caller, textIn("sign", ...places), signedTexts(caller, basket))
    ? basket
    : refuse("bad-signature");
}
