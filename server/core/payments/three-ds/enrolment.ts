import { spellingAmong } from "../../../platform/readers/index.ts";
import type { Card } from "../../vault/index.ts";
import type { DirectoryServer, ThreeDsVersion } from "./port.ts";

export interface Enrolment {
  server: DirectoryServer;
  version: ThreeDsVersion;
  methodUrl?: string;
}

/** The first directory server of the scheme that lists the card. */
export async function findEnrolment(
  servers: readonly DirectoryServer[],
  scheme: string,
  card: Card,
): Promise<Enrolment | undefined> {
  for (const server of servers) {
    if (server.schemes.length > 0 && !spellingAmong(server.schemes, scheme)) continue;
    const range = await server.findRange(card);
    if (range) return { server, version: range.version, methodUrl: range.methodUrl };
  }
  return undefined;
}
