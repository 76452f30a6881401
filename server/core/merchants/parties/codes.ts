// The codes that a parties file may refer to.
import { eq } from "drizzle-orm";
import { parties, tariffVersions } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";

export const tariffCodes = async ({ db }: Platform): Promise<string[]> =>
  (await db.orm.selectDistinct({ code: tariffVersions.code }).from(tariffVersions)).map(({ code }) => code);

export const agentCodes = async ({ db }: Platform): Promise<string[]> =>
  (await db.orm.select({ code: parties.code }).from(parties).where(eq(parties.kind, "agent"))).map(({ code }) => code);
