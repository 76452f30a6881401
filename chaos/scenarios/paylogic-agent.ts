import { createPaylogicClient, PAYLOGIC_STATES, type PaylogicPaymentResult } from "../../agent-protocol/index.ts";
import { agentOf } from "../rig/parties.ts";
import type { Bill, Scenario } from "../workload.ts";
import { type Caller, CLIENT_TIMEOUT_MS, Surprise } from "./caller.ts";
import { perNode } from "./per-node.ts";
import { countOperation } from "./record.ts";

const { succeeded: SUCCEEDED, failed: FAILED } = PAYLOGIC_STATES;
/** A cancellation's final states. */
const [CANCELLED, NOT_CANCELLED] = [2, 3];

const clientOf = perNode((_, party, url) => {
  const { point, login: name, password } = agentOf(party);
  return createPaylogicClient({ url, point, login: { name, password }, timeoutMs: CLIENT_TIMEOUT_MS });
});

/** Sends a packet until it is answered, and asks about its payments until they are final. */
export async function sendPacket(caller: Caller, { name, party, bills }: Scenario & { bills: Bill[] }): Promise<void> {
  const { told } = caller;
  const date = new Date();
  const packet = bills.map(({ account, amount: sum }, index) => {
    return { id: BigInt(name.replace(/\D/g, "")) * 1000n + BigInt(index + 1), service: 1, account, sum, date };
  });
  const taken = await caller.persist("a packet", async (url) => {
    const results = await clientOf(caller, party, url).pay(packet);
    return results.length === packet.length && results.every(({ trans, final }) => trans > 0 || final)
      ? results
      : undefined;
  });
  countOperation(told, "paylogic", packet.length);

  const finals = new Map<bigint, PaylogicPaymentResult>(
    taken.filter(({ final }) => final).map((each) => [each.id, each]),
  );
  await caller.pause("a packet's states", 0);
  await caller.persist("a packet's states", async (url) => {
    const open = packet.map(({ id }) => id).filter((id) => !finals.has(id));
    for (const result of open.length > 0 ? await clientOf(caller, party, url).status(open) : [])
      if (result.final) finals.set(result.id, result);
    return finals.size === packet.length || undefined;
  });

  for (const [index, { id, sum }] of packet.entries()) {
    const { state, trans: number = 0 } = finals.get(id) ?? {};
    if (number !== taken[index]?.trans)
      throw new Surprise(`payment ${id} was taken as ${taken[index]?.trans}`, { state, number });
    let isCancelled = false;
    if (state === SUCCEEDED && bills[index]?.cancels) {
      const ended = await caller.persist("a cancellation", async (url) => {
        const said = await clientOf(caller, party, url).cancel(id);
        return said === CANCELLED || said === NOT_CANCELLED ? said : undefined;
      });
      isCancelled = ended === CANCELLED;
      countOperation(told, "paylogic cancel");
      told.mayHear.add(`${id} state ${SUCCEEDED}`);
    }
    told.bills.set(String(id), { number, credited: state === SUCCEEDED && !isCancelled ? sum : 0 });
    told.mustHear.add(`${id} state ${isCancelled ? FAILED : state}`);
  }
}
