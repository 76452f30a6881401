import { directory } from "../../../../drizzle/schema/index.ts";
import { repeats } from "../../../platform/config/plan.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import type { Database } from "../../../platform/db/database.ts";
import type { Problem } from "../../../platform/files/json-file.ts";

/** A directory key that a listed terminal wants for itself alone. */
export interface KeyClaim {
  key: string;
  partyId: number;
  terminalId: number;
  path: string;
}

const ownerOf = ({ partyId, terminalId }: Omit<KeyClaim, "path">): string => `${partyId}:${terminalId}`;

/** A key may move between two terminals that are both listed, since the old owner then gives it up. */
export async function directoryClashes(db: Database, claims: readonly KeyClaim[]): Promise<Problem[]> {
  const listed = new Set(claims.map(ownerOf));
  const stored = await db.orm
    .select()
    .from(directory)
    .where(
      isAnyOf(
        directory.key,
        claims.map(({ key }) => key),
      ),
    );
  const taken = new Set(stored.filter((entry) => !listed.has(ownerOf(entry))).map(({ key }) => key));
  return [
    ...repeats(
      claims,
      ({ key }) => key,
      (index) => claims[index]?.path ?? "",
    ),
    ...claims.filter(({ key }) => taken.has(key)).map(({ path }) => ({ path, message: "belongs to another terminal" })),
  ];
}
