import type { BankingDay } from "../../../../drizzle/schema/index.ts";
import { groupBy } from "../../../platform/group-by.ts";
import type { AccountDeps } from "../../events/index.ts";
import { contractOf } from "../../merchants/index.ts";
import { countLiveSellers, liveSellersAfter } from "../../payments/index.ts";
import { settleSellers } from "../settlement/index.ts";
import { bookSellers } from "./book-sellers.ts";

const BATCH_SIZE = 500;

/** Books and settles every platform's sellers. `afterBatch` may throw, and the next close then passes quickly over what is done. */
export async function closeSellers(
  deps: AccountDeps,
  closing: BankingDay,
  afterBatch: (done: number, total: number) => void,
): Promise<string[]> {
  const [total, warnings] = [await countLiveSellers(deps), new Set<string>()];
  let [done, lastLedgerId] = [0, 0];
  for (;;) {
    const batch = await liveSellersAfter(deps, lastLedgerId, BATCH_SIZE);
    const last = batch.at(-1);
    if (!last) return [...warnings];
    for (const [partyId, sellers] of groupBy(batch, (seller) => seller.partyId)) {
      const contract = await contractOf(deps, partyId);
      await bookSellers(deps, contract, sellers, closing);
      for (const warning of await settleSellers(
        deps,
        contract,
        sellers.map(({ id }) => id),
        closing,
      ))
        warnings.add(warning);
    }
    [done, lastLedgerId] = [done + batch.length, last.ledgerId];
    afterBatch(done, Math.max(done, total));
  }
}
