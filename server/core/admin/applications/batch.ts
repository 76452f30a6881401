import type { Plan } from "../../../platform/config/plan.ts";
import type { PartyDeps } from "../../merchants/index.ts";
import { planChange } from "../setup/index.ts";
import { type Application, withDescendants } from "./application.ts";
import { type Check, decide, type Outcome } from "./decide.ts";
import { documentSince, faultIn } from "./document.ts";
import type { Drafts } from "./drafts.ts";
import { fetchFor } from "./fetch.ts";

/** Small enough that a node which also takes payments is not kept from them for long. */
const BATCH_SIZE = 400;

/** They are cut only between applications that have no parent, and always at the same places. */
export async function* batchesOf(applications: AsyncIterable<Application>): AsyncGenerator<Application[]> {
  let [batch, size]: [Application[], number] = [[], 0];
  for await (const application of applications) {
    batch.push(application);
    size += withDescendants(application).reduce((sum, { times }) => sum + times, 0);
    if (size < BATCH_SIZE) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/**
 * Decides a batch, and plans it as a parties file. If that file would be refused, the batch is decided again with a
 * plan after each application, to find the ones at fault. Problems are left only if settings changed meanwhile.
 */
export async function planBatch(
  deps: PartyDeps,
  drafts: Drafts,
  batch: readonly Application[],
  revision: number,
): Promise<{ outcomes: Outcome[]; plan: Plan }> {
  await fetchFor(deps, drafts, batch.flatMap(withDescendants));
  const start = drafts.mark();
  const check: Check = async (mark) => {
    const document = documentSince(deps, drafts, mark);
    return (await planChange(deps, document, revision)).problems.map((problem) => faultIn(document, problem));
  };
  async function decideAll(checkEach?: Check): Promise<{ outcomes: Outcome[]; plan: Plan }> {
    drafts.undoTo(start);
    const outcomes: Outcome[][] = [];
    for (const application of batch) outcomes.push(await decide(drafts, application, checkEach));
    return { outcomes: outcomes.flat(), plan: await planChange(deps, documentSince(deps, drafts, start), revision) };
  }
  const quick = await decideAll();
  return quick.plan.problems.length === 0 ? quick : decideAll(check);
}
