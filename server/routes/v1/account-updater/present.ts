import {
  explain,
  publicToken,
  type UpdaterRegistration as StoredRegistration,
  type UpdateRecord,
  type UpdateRequest,
} from "../../../core/recurring/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { AccountUpdate, AccountUpdateRecord, UpdaterRegistration } from "./schemas.ts";

export function presentAccountUpdate(request: UpdateRequest): AccountUpdate {
  const { id, origin, recordCount, results, createdAt, completedAt } = request;
  return {
    ...{ id: publicId("upd", id), status: completedAt ? "completed" : "pending", origin, recordCount, results },
    ...{ createdAt: createdAt.toISOString(), completedAt: completedAt?.toISOString() ?? null },
  };
}

export function presentRecord(record: UpdateRecord): AccountUpdateRecord {
  const [{ line, regNumber, token, result, errorCode: code }, message] = [record, explain(record)];
  const card = (mask: string | null, expiry: string | null) => (mask && expiry ? { mask, expiry } : null);
  return {
    ...{ line, regNumber, token, card: card(record.mask, record.expiry), result },
    ...{ newCard: card(record.newMask, record.newExpiry), cardToken: publicToken(record.cardTokenId) },
    error: code && message ? { code, message } : null,
  };
}

export function presentRegistration(stored: StoredRegistration): UpdaterRegistration {
  const { id, scheme, state: status, isAutomatic: automatic, refusal, createdAt } = stored;
  return { id: publicId("reg", id), scheme, status, automatic, refusal, createdAt: createdAt.toISOString() };
}
