import { DEMO_SELLERS } from "../../sandbox/demo/marketplace.ts";
import { createUser, findUser, hashUserPassword } from "../core/admin/index.ts";
import { findContract, type PartyDeps } from "../core/merchants/index.ts";
import { sellerNamed } from "./named.ts";
import type { SandboxGateway } from "./serve-sandbox.ts";

export const DEMO_USERS = {
  operator: "operator@sandbox.test",
  merchant: "merchant@sandbox.test",
  agent: "agent@sandbox.test",
};

/** A history has one more operator, since nobody approves their own correction. */
export const SECOND_OPERATOR = "accountant@sandbox.test";

/** Those that exist stay as they are, with whatever password they have been given since. */
export async function createDemoUsers(
  deps: PartyDeps,
  { credentials, agent, cabinetPassword }: SandboxGateway["setup"],
  users: Record<string, string> = DEMO_USERS,
): Promise<void> {
  const parties = {
    operator: undefined,
    merchant: await findContract(deps, "merchant", credentials.merchant),
    agent: await findContract(deps, "agent", agent.code),
  };
  let hash: string | undefined;
  for (const [who, email] of Object.entries(users)) {
    if (await findUser(deps, { email })) continue;
    const ofParty = parties[who as keyof typeof parties]?.partyId ?? null;
    hash ??= await hashUserPassword(cabinetPassword);
    await createUser(deps, { email, role: ofParty ? "owner" : "operator", ofParty, isPasswordTemporary: false }, hash);
  }
}

/** The demo shop makes its sellers with its first basket, so only a history starts with this login. */
export async function createDemoSellerLogin(
  deps: PartyDeps,
  { credentials, cabinetPassword }: SandboxGateway["setup"],
): Promise<void> {
  const { partyId, id } = await sellerNamed(deps, credentials.merchant, DEMO_SELLERS[0].reference);
  const user = {
    email: "seller@sandbox.test",
    role: "seller",
    ofParty: partyId,
    ofSeller: id,
    isPasswordTemporary: false,
  } as const;
  await createUser(deps, user, await hashUserPassword(cabinetPassword));
}
