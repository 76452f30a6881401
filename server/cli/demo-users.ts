import { createUser, findUser, hashUserPassword } from "../core/admin/index.ts";
import { findContract, type PartyDeps } from "../core/merchants/index.ts";
import type { SandboxGateway } from "./serve-sandbox.ts";

export const DEMO_USERS = {
  operator: "operator@sandbox.test",
  merchant: "merchant@sandbox.test",
  agent: "agent@sandbox.test",
};

/** Those that exist stay as they are, with whatever password they have been given since. */
export async function createDemoUsers(
  deps: PartyDeps,
  { credentials, agent, cabinetPassword }: SandboxGateway["setup"],
): Promise<void> {
  const parties = {
    operator: undefined,
    merchant: await findContract(deps, "merchant", credentials.merchant),
    agent: await findContract(deps, "agent", agent.code),
  };
  let hash: string | undefined;
  for (const [who, email] of Object.entries(DEMO_USERS)) {
    if (await findUser(deps, { email })) continue;
    const ofParty = parties[who as keyof typeof parties]?.partyId ?? null;
    hash ??= await hashUserPassword(cabinetPassword);
    await createUser(deps, { email, role: ofParty ? "owner" : "operator", ofParty, isPasswordTemporary: false }, hash);
  }
}
