// The flags of an order's first authorisation.
import type { Order, Tags } from "../../../../drizzle/schema/index.ts";

/** Six of the seven merchant-initiated kinds. The seventh, an increment (MRC 1900), continues a deal instead. */
const CHARGE_TAGS: Record<NonNullable<Order["chargeKind"]>, Tags> = {
  resubmission: { MRC: "1901" },
  delayed: { MRC: "1902" },
  reauthorisation: { MRC: "1903" },
  "no-show": { MRC: "1904" },
  recurring: { RPI: "S" },
  instalment: { RPI: "I" },
};

export interface Tagged {
  order: Order;
  savedCard?: Tags["savedCard"];
  /** In place of those that the order's kind of charge has. */
  chargeTags?: Tags;
  atKiosk?: true;
  /** It follows a charge that the issuer declined. */
  afterDecline?: true;
}

export function tagsOf({ order, savedCard, atKiosk, chargeTags, afterDecline }: Tagged): Tags {
  return {
    ...(order.intent === "hold" && { PREAUTH: "Y" }),
    ...(order.shipments && { CLR_RM_COUNT: String(order.shipments) }),
    ...(order.createsMandate && { FIR: "Y", RPI: order.createsMandate === "recurring" ? "FS" : "FI" }),
    ...(order.chargeKind && (chargeTags ?? CHARGE_TAGS[order.chargeKind])),
    ...(order.planFeeMinor !== null && { planFee: String(order.planFeeMinor) }),
    ...(savedCard && { savedCard }),
    ...(atKiosk && { atKiosk }),
    ...(afterDecline && { afterDecline }),
  };
}
