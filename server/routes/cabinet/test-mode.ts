// In test mode the cabinet's pages call the same routes, with `test-7` in the path in place of party 7.
import { z } from "zod";
import { findApiKey, listApiKeys, revokeApiKey } from "../../core/merchants/index.ts";
import { readPublicId } from "../../platform/ids.ts";
import { testPartyOf } from "../../platform/test-party.ts";
import { plainText, shortCode } from "../../platform/text.ts";
import { fail, invalid, issueTestKey, presentKey } from "../v1/index.ts";
import type { Issued } from "./contract.ts";
import { cursorLike, listOf, PAGE_SIZE, partyRoute, type Route, UUID } from "./route.ts";

const SUBJECTS = [
  ...["overview", "payments", "payments.csv", "payment-links", "mandates", "subscriptions", "instalment-plans"],
  ...["fiscal-receipts", "prepayments", "events", "funds", "movements", "requests", "changes", "test-keys"],
  ...["webhook-endpoints", "customers", "erasures", "saved-cards", "refunds", "balance-transactions", "reviews"],
  ...["sellers", "transfers"],
];

/** Settings, users and the books are live only, and so is any route that is not named here. */
export function worksInTestMode({ at, access }: Route): boolean {
  if (at === "GET /parties/:party/terminals") return true;
  return access !== "operator" && !at.endsWith("/users") && SUBJECTS.includes(at.split("/")[3] ?? "");
}

export const TEST_KEY_ROUTES: Route[] = [
  partyRoute("manage", {
    at: "GET /test-keys",
    kind: "merchant",
    input: z.strictObject({ cursor: cursorLike(UUID) }),
    async run({ deps, party, input: { cursor } }) {
      const page = await listApiKeys(deps, { partyId: testPartyOf(party.partyId), limit: PAGE_SIZE, cursor });
      return listOf(page, (key) => presentKey(deps, key));
    },
  }),
  partyRoute("manage", {
    at: "POST /test-keys",
    action: "create test key",
    kind: "merchant",
    input: z.strictObject({ name: plainText(100), terminal: shortCode }),
    async run({ deps, party, input }) {
      const issued = await issueTestKey(deps, party.partyId, input);
      if ("terminalFault" in issued) return invalid("terminal", issued.terminalFault);
      return { secrets: [{ name: "secretKey", value: issued.secret }] } satisfies Issued;
    },
  }),
  partyRoute("manage", {
    at: "POST /test-keys/:id/revoke",
    action: "revoke test key",
    kind: "merchant",
    async run({ deps, party, params }) {
      const id = readPublicId("key", params.id);
      const key = id && (await findApiKey(deps, { partyId: testPartyOf(party.partyId), id }));
      return key ? revokeApiKey(deps, key) : fail("not_found");
    },
  }),
];
