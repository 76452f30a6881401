// A seller's ledger is kept under a party id of its own, so sellers spread over the shards and none waits for another. Like a test
// party, it has no row in `parties`, and so any work that goes through that table passes it by.

export const FIRST_SELLER_LEDGER = 500_000_000;
