import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  acceptPayments,
  awaitResult,
  type BillPayment,
  checkBeforePaying,
  findOutlet,
  findPayments,
  type PacketPayment,
  particularsOf,
} from "../../core/billpay/index.ts";
import { MINUTE_MS } from "../../platform/clock.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import { type ReadPayment, readPayment } from "./payment-request.ts";
import { type Operation, type Point, type SingleOperation, seriesOf } from "./point.ts";
import { resultOf, resultWithout, unstoredRefusal } from "./result.ts";
import { agentId, givenIn } from "./wire.ts";

/** A payment, or why none is stored under the element's id. */
type Outcome = BillPayment | "bad-id" | "busy";

/** Nothing if its check never had a turn: that says nothing against the payment, so its id is not used up. */
async function complete(
  deps: PaylogicAgentDeps,
  point: Point,
  { isCheckedFirst, outletCode, ...request }: ReadPayment,
): Promise<PacketPayment | undefined> {
  const { agent, protocol } = point;
  const found = outletCode ? await findOutlet(deps, { partyId: agent.partyId, protocol, code: outletCode }) : undefined;
  const refusal = request.refusal ?? (isCheckedFirst ? await checkBeforePaying(deps, point, request) : undefined);
  return refusal === "busy"
    ? undefined
    : { ...request, refusal, outlet: found && { code: found.code, ...found.details } };
}

/** A provider is not asked about a payment that is stored already. */
async function store(deps: PaylogicAgentDeps, point: Point, read: ReadPayment[]): Promise<Map<string, BillPayment>> {
  const ids = read.map(({ reference }) => reference);
  const isAnyChecked = read.some(({ isCheckedFirst }) => isCheckedFirst);
  const known = isAnyChecked ? await findPayments(deps, point, ids) : new Map<string, BillPayment>();
  const fresh = read.filter(({ reference }) => !known.has(reference));
  const requests = await Promise.all(fresh.map((request) => complete(deps, point, request)));
  return new Map([
    ...known,
    ...(await acceptPayments(
      deps,
      point,
      requests.flatMap((request) => request ?? []),
    )),
  ]);
}

const contentOf = ({ account, fields }: Pick<ReadPayment, "account" | "fields">): string =>
  JSON.stringify([account, fields.map(({ name, value }) => JSON.stringify([name, value])).sort()]);

/** Two points that number their payments apart must not be told each other's results. */
function isAnothers(deps: PaylogicAgentDeps, { point }: Point, payment: BillPayment, request: ReadPayment): boolean {
  if (payment.point === point) return false;
  return (
    payment.serviceId !== request.service ||
    payment.amountMinor !== request.amountMinor ||
    payment.takenAt.getTime() !== request.takenAt.getTime() ||
    contentOf(particularsOf(deps, payment)) !== contentOf(request)
  );
}

/** They are stored among the point's own ids, so that whatever it asks about them later finds the refusal. */
async function refuseClashes(
  deps: PaylogicAgentDeps,
  point: Point,
  requests: ReadPayment[],
  stored: Map<string, BillPayment>,
): Promise<Map<string, BillPayment>> {
  const clashes = requests.flatMap((request): PacketPayment[] => {
    const payment = stored.get(request.reference);
    if (!payment || !isAnothers(deps, point, payment, request)) return [];
    const cause = `point ${payment.point} has used this id for another payment`;
    return [{ ...request, refusal: { failure: "bad-request", cause } }];
  });
  return clashes.length > 0 ? acceptPayments(deps, { ...point, ...seriesOf(point.point, true) }, clashes) : new Map();
}

async function accept(deps: PaylogicAgentDeps, point: Point, elements: XmlElement[]): Promise<Outcome[]> {
  const now = deps.clock.now();
  const read = elements.map((asked) => {
    const id = agentId.safeParse(givenIn(asked).id).data;
    return id === undefined ? undefined : readPayment(point, id, asked, now);
  });
  const requests = read.flatMap((request) => request ?? []);
  const firsts = requests.filter(
    (request) => requests.find((each) => each.reference === request.reference) === request,
  );
  const stored = await store(deps, point, firsts);
  const refused = await refuseClashes(deps, point, firsts, stored);
  return read.map((request) =>
    request ? (refused.get(request.reference) ?? stored.get(request.reference) ?? "busy") : "bad-id",
  );
}

async function answer(
  deps: PaylogicAgentDeps,
  point: Point,
  { attributes: { id } }: XmlElement,
  outcome: Outcome = "bad-id",
): Promise<XmlElement> {
  if (outcome === "bad-id") return unstoredRefusal(point, id, "id must be a 64-bit whole number");
  return outcome === "busy" ? resultWithout(id, "notStored") : resultOf(deps, point, id, outcome);
}

export const payments: Operation = async (deps, point, elements) => {
  const outcomes = await accept(deps, point, elements);
  return Promise.all(elements.map((asked, index) => answer(deps, point, asked, outcomes[index])));
};

export const onlinePayment: SingleOperation = async (deps, point, asked) => {
  const [outcome] = await accept(deps, point, [asked]);
  return answer(
    deps,
    point,
    asked,
    typeof outcome === "object" ? await awaitResult(deps, outcome, MINUTE_MS) : outcome,
  );
};
