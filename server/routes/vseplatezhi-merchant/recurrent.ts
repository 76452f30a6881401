import { z } from "zod";
import { chargeMandate, findMandate } from "../../core/recurring/index.ts";
import { decryptIds } from "../../core/vault/index.ts";
import { readPublicId } from "../../platform/ids.ts";
import { plainText } from "../../platform/text.ts";
import type { Call } from "../http/deps.ts";
import type { VsePlatezhiMerchantDeps } from "./deps.ts";
import { BAD_AMOUNT, conflictCause, orderFields, orderRequestOf, writeAmount } from "./fields.ts";
import { readSigned, refuse } from "./request.ts";

const recurrentFields = z.strictObject({ ...orderFields, recurrentTemplateId: plainText(255) });

export async function recurrent(deps: VsePlatezhiMerchantDeps, c: Call): Promise<Response> {
  const request = await readSigned(deps, c, recurrentFields);
  if ("status" in request) return refuse(c, request);
  const { terminal, fields } = request;
  const wanted = orderRequestOf(terminal, fields);
  if (!wanted) return refuse(c, { status: 400, cause: BAD_AMOUNT });
  const id = readPublicId("mnd", fields.recurrentTemplateId);
  const mandate = id ? await findMandate(deps, { partyId: terminal.partyId, id }) : undefined;
  if (mandate?.terminalId !== terminal.id)
    return refuse(c, { status: 404, cause: "this terminal has no such recurrentTemplateId" });

  const result = await chargeMandate(deps, mandate, wanted);
  if (!("document" in result))
    return refuse(c, { status: 400, cause: conflictCause("field" in result ? result.field : "") });
  const { order, document } = result;
  if (document.state === "approved")
    return c.json({
      data: {
        orderId: decryptIds(deps, order.partyId, order.reference),
        amount: writeAmount(order.amountMinor, order.currency),
      },
    });
  if (document.state === "pending" || document.state === "unknown") {
    return refuse(c, { status: 503, cause: "the issuer has not answered; send the same request again for the result" });
  }
  const cause =
    mandate.state === "active"
      ? `declined with response code ${document.responseCode}`
      : `the template is ${mandate.state}`;
  return refuse(c, { status: 402, cause });
}
