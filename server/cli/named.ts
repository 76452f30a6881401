// The parties that a command's options name.
import { type Agent, type Contract, findAgentByCode, findContract, type PartyDeps } from "../core/merchants/index.ts";
import { findSeller, listSellers, type Seller } from "../core/payments/index.ts";
import { OperatorError } from "../platform/errors.ts";
import { readPublicId } from "../platform/ids.ts";

export interface PartyOptions {
  merchant?: string;
  agent?: string;
}

export async function contractNamed(deps: PartyDeps, { merchant, agent }: PartyOptions): Promise<Contract> {
  if ((merchant === undefined) === (agent === undefined)) throw new OperatorError("give --merchant or --agent");
  const [kind, code = ""] = merchant === undefined ? (["agent", agent] as const) : (["merchant", merchant] as const);
  const contract = await findContract(deps, kind, code);
  if (!contract) throw new OperatorError(`there is no ${kind} ${JSON.stringify(code)}`);
  return contract;
}

export async function agentNamed(deps: PartyDeps, code: string | undefined): Promise<Agent> {
  const agent = await findAgentByCode(deps, (await findContract(deps, "agent", code ?? ""))?.code ?? "");
  if (!agent) throw new OperatorError(`there is no agent ${JSON.stringify(code ?? "")}`);
  return agent;
}

/** By its id, or by the platform's own reference for it. */
export async function sellerNamed(deps: PartyDeps, merchant: string, name: string): Promise<Seller> {
  const [platform, id] = [await contractNamed(deps, { merchant }), readPublicId("sel", name)];
  const seller = id
    ? await findSeller(deps, { partyId: platform.partyId, id })
    : name && (await listSellers(deps, platform, { limit: 1 }, { reference: name })).rows[0];
  if (!seller) throw new OperatorError(`merchant ${platform.code} has no seller ${JSON.stringify(name)}`);
  return seller;
}
