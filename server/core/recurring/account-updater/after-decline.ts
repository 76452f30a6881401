// An issuer declines a card that it has replaced just as one that it has closed, so the scheme is asked which it was.
// The mandate is paused meanwhile. Its request is stored in the commit that pauses it, and every request ends.
import { updaterRegistrations } from "../../../../drizzle/schema/index.ts";
import { findRow } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { newId, publicId } from "../../../platform/ids.ts";
import type { Mandate } from "../mandates/index.ts";
import { mayAskAutomatically } from "./near-expiry.ts";
import type { UpdaterDeps } from "./port.ts";
import { draftRequest } from "./requests.ts";

/** The writes that ask about a mandate's card. None unless its merchant takes automatic requests for that scheme. */
export async function askAfterDecline(deps: UpdaterDeps, { partyId, id, scheme }: Mandate): Promise<Write[]> {
  const registration = await findRow(deps.db, updaterRegistrations, { partyId, scheme });
  if (registration?.state !== "registered" || !(await mayAskAutomatically(deps, registration))) return [];
  const heading = { partyId, id: newId(), terminalId: registration.terminalId, origin: "automatic" } as const;
  return (await draftRequest(deps, heading, [{ line: 1, token: publicId("mnd", id) }])).writes;
}
