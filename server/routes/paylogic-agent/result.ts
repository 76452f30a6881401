import { PAYLOGIC_ERROR_TEXTS, PAYLOGIC_STATES } from "../../../agent-protocol/paylogic/index.ts";
import { element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { type BillPayment, type Failure, reportOf } from "../../core/billpay/index.ts";
import { type DeclineReason, declineReason, documentsOf } from "../../core/payments/index.ts";
import { inRussian } from "../http/russian.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import type { Point } from "./point.ts";
import { failedState, type State, stateOf } from "./states.ts";
import { attribute, writeTime } from "./wire.ts";

/** The codes of a payment tool's provider. */
const TOOL_FAILURES: Partial<Record<Failure, number>> = {
  "source-not-allowed": 4,
  "cards-not-taken": 4,
  unpaid: 5,
  "bad-card": 9,
};
const DECLINES: Partial<Record<DeclineReason, number>> = {
  "merchant-unavailable": 4,
  "insufficient-funds": 6,
  "limit-exceeded": 7,
  "card-not-supported": 7,
  "issuer-unavailable": 8,
  "no-answer": 12,
};

function toolCodeOf(
  { failure, funding, reservedAt }: BillPayment,
  declineCode: string | undefined,
): number | undefined {
  if (declineCode) return DECLINES[declineReason(declineCode)] ?? 9;
  return funding === "order" && reservedAt ? 0 : (failure && TOOL_FAILURES[failure]) || undefined;
}

const worded = ({ settings }: Point, state: State): State & { message?: string } => ({
  ...state,
  message: settings.messages ? PAYLOGIC_ERROR_TEXTS[state.code] : undefined,
});

async function derivationsOf(
  deps: PaylogicAgentDeps,
  { partyId, orderId, reservedAt }: BillPayment,
): Promise<(XmlElement | undefined)[]> {
  if (!orderId || !reservedAt) return [];
  const sale = (await documentsOf(deps, { partyId, id: orderId })).find(
    ({ kind, state }) => kind === "sale" && state === "approved",
  );
  return [attribute("auth-code", sale?.authCode, "derivation"), attribute("bank-trans", sale?.rrn, "derivation")];
}

/** For an id that has no payment. Only `notFound` is final. */
export function resultWithout(id: string | undefined, state: "notFound" | "new" | "notStored"): XmlElement {
  const final = state === "notFound" ? 1 : 0;
  return element("result", { id, state: PAYLOGIC_STATES[state], substate: 0, code: 0, final, trans: 0 });
}

/** `id` is the agent's, as it wrote it. */
export async function resultOf(
  deps: PaylogicAgentDeps,
  point: Point,
  id: string | undefined,
  payment: BillPayment,
): Promise<XmlElement> {
  const { fields = [], cause, declineCode, providerCode = declineCode, providerMessage } = reportOf(deps, payment);
  const attributes = {
    ...{ id, ...worded(point, stateOf(payment)), ps_code: toolCodeOf(payment, declineCode) },
    ...{ trans: payment.number ?? 0, server_time: writeTime(payment.createdAt, deps.timeZone) },
    // A service is paid only in its own currency, so no sum is converted. A payment that we refused has none.
    sum_prov: payment.number === null ? undefined : payment.amountMinor,
  };
  const isError = payment.state === "failed";
  return element("result", attributes, [
    ...fields.map(({ name, value }) => element("attribute", { name, value })),
    attribute("error-text", inRussian(cause)),
    attribute("provider-error-code", isError ? providerCode : undefined),
    attribute(isError ? "provider-error-text" : "provider-message", providerMessage),
    ...(await derivationsOf(deps, payment)),
  ]);
}

/** For a payment that cannot be stored under its id. */
export function unstoredRefusal(point: Point, id: string | undefined, cause: string): XmlElement {
  return element("result", { id, ...worded(point, failedState("bad-request")), trans: 0 }, [
    attribute("error-text", inRussian(cause)),
  ]);
}
