// Transactions whose result the operator must get from the bank.

import { z } from "zod";
import { bankIdOf, doubtAbout, undecidedDocuments } from "../../core/admin/index.ts";
import { contractOf } from "../../core/merchants/index.ts";
import { DECISION_REFUSALS, type Document, decide, findDocument } from "../../core/payments/index.ts";
import { publicId } from "../../platform/ids.ts";
import { plainText } from "../../platform/text.ts";
import { fail } from "../v1/index.ts";
import type { UndecidedRow } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { presentParty } from "./present.ts";
import { idIn, listOf, partyRoute, type Route, route } from "./route.ts";

async function presentUndecided(deps: CabinetDeps, document: Document): Promise<UndecidedRow> {
  const { id, kind, state, currency, link, rrn, cardMask } = document;
  return {
    ...{ id, kind, state, currency, link, rrn, cardMask },
    number: String(document.number),
    bankId: await bankIdOf(deps, document),
    bankCode: document.tags.bankCode ?? null,
    doubt: doubtAbout(document),
    amount: Number(document.amountMinor),
    at: document.createdAt.toISOString(),
    party: await presentParty(deps, await contractOf(deps, document.partyId)),
    paymentId: kind === "payout" ? null : publicId("pay", document.orderId),
  };
}

export const UNDECIDED_ROUTES: Route[] = [
  route("operator", {
    at: "GET /undecided",
    run: async ({ deps }) => listOf({ rows: await undecidedDocuments(deps) }, (each) => presentUndecided(deps, each)),
  }),
  partyRoute("operator", {
    at: "POST /undecided/:id",
    action: "resolve transaction",
    input: z.strictObject({ outcome: z.enum(["approved", "declined"]), reason: plainText(200) }),
    async run({ deps, party: { partyId }, params, input: { outcome }, note }) {
      const found = await findDocument(deps, { partyId, id: idIn(params.id) });
      if (!found) return fail("not_found");
      note(`${found.kind} ${found.number}`);
      const result = await decide(deps, found, { outcome, by: "operator" });
      if ("refusal" in result) return fail("not_pending", `It was not changed: ${DECISION_REFUSALS[result.refusal]}`);
      return { state: result.document.state };
    },
  }),
];
