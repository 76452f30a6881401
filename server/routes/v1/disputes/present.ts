import {
  actionsOn,
  type Dispute as StoredDispute,
  type Evidence as StoredEvidence,
} from "../../../core/finance/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { Dispute, Evidence } from "./schemas.ts";

export function presentDispute(stored: StoredDispute): Dispute {
  const { state: status, stage, counterparty: scheme, caseNumber, reasonCode, currency } = stored;
  return {
    id: publicId("dsp", stored.id),
    paymentId: publicId("pay", stored.orderId),
    status,
    stage,
    scheme,
    caseNumber,
    reasonCode,
    ...{ amount: Number(stored.amountMinor), amountWithdrawn: Number(stored.withdrawnMinor), currency },
    respondBy: status === "needs-response" ? (stored.respondBy?.toISOString() ?? null) : null,
    actions: actionsOn(stored),
    createdAt: stored.createdAt.toISOString(),
  };
}

export function presentEvidence({ id, name, mediaType, size, createdAt }: StoredEvidence): Evidence {
  return { id: publicId("evd", id), name, mediaType, size, createdAt: createdAt.toISOString() };
}
