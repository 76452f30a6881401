import type { UpdateRequest } from "../../../../drizzle/schema/index.ts";
import { BYTE_ORDER_MARK, csvLines } from "../../../platform/files/table-file/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { explain } from "./declines.ts";
import { recordsOf } from "./store.ts";
import { publicToken } from "./tokens.ts";

const HEADER = [
  ...["Line", "RegNumber", "Token", "MaskedPAN", "ExpiryDate", "RESP_CODE"],
  ...["NewMaskedPAN", "NewExpiryDate", "CardToken", "ERROR_CODE", "Error"],
];

/** A row for each record of the request, in the same order. */
export async function responseFile(platform: Platform, request: UpdateRequest): Promise<string> {
  const { rows } = await recordsOf(platform, request, { limit: request.recordCount });
  const lines = rows.map((record) => [
    ...[{ number: record.line }, record.regNumber, record.token, record.mask, record.expiry, record.result],
    ...[record.newMask, record.newExpiry, publicToken(record.cardTokenId), record.errorCode, explain(record)],
  ]);
  return BYTE_ORDER_MARK + csvLines([HEADER, ...lines]);
}
