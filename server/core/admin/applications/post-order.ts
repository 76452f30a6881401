import { isSameWhenStored } from "../../../platform/config/plan.ts";
import { spellingAmong } from "../../../platform/readers/index.ts";
import { onOffer, type StandingOrder, standingOrder, versionInForce } from "../../merchants/index.ts";
import type { OrderChange, Subject } from "./application.ts";
import type { Drafts } from "./drafts.ts";
import { withField } from "./edits.ts";
import { refuse } from "./refusal.ts";
import { fieldsOf, merchantOf, type Step, setFields } from "./step.ts";

function ordersOfProduct(drafts: Drafts, merchant: string): StandingOrder[] {
  const { fields, taken } = drafts.get("merchant", merchant) ?? {};
  const code = String(fields?.product);
  const versions = (fields?.product !== undefined && drafts.get("product", code)) || [];
  const product = taken?.product === code ? versionInForce(versions, code, taken.version) : onOffer(versions, code);
  return product?.terms.standingOrders ?? [];
}

/** A merchant's own list takes the place of its product's, so the first change starts from a copy of that. */
export function postOrder(step: Step, { action, code: typed, given }: OrderChange): Subject {
  const { drafts } = step;
  const subject = merchantOf(step, "order-no-contract", "a standing order");
  const fields = fieldsOf(drafts, subject);
  const offered = ordersOfProduct(drafts, subject.merchant);
  const before = (fields.standingOrders ?? offered) as StandingOrder[];
  const code =
    spellingAmong(
      [...before, ...offered].map((each) => each.code),
      typed,
    ) ?? typed;
  const [standard, current] = [offered, before].map((orders) => orders.find((each) => each.code === code));
  if (action !== "individual" && !standard && !current) refuse("order-unknown", `there is no standing order ${code}`);
  if (action === "standard" && !standard) refuse("order-individual", `the product has no standing order ${code}`);
  const start = { individual: { code }, personal: current ?? standard, standard, disable: undefined }[action];
  const order = start && standingOrder.parse({ ...step.edit(standingOrder, start, given, "invalid"), code });
  const after = (current ? before.map((each) => (each === current ? order : each)) : [...before, order]).filter(
    Boolean,
  );
  const isStandard =
    action === "standard" &&
    after.length === offered.length &&
    offered.every((each) => after.some((own) => isSameWhenStored(own, each)));
  setFields(drafts, subject, withField(fields, "standingOrders", isStandard ? undefined : after));
  return subject;
}
