// All that an export holds, a page at a time.
import { groupBy } from "../../../platform/group-by.ts";
import { type Client, clientsAfter, onOffer, type PartyDeps, storedProducts } from "../../merchants/index.ts";
import { type Entry, entriesOf, listParties, type StoredParty, storedParties } from "../setup/index.ts";

const PAGE_SIZE = 200;

/** An application can take only a product's version on offer, and only while it is open, so that is how each is given. */
async function productsOnOffer(deps: PartyDeps, warn: (line: string) => void): Promise<Entry[]> {
  return [...groupBy(await storedProducts(deps.db), ({ code }) => code)].map(([code, versions]) => {
    const { approval, terms: all } = onOffer(versions, code) ?? versions[0];
    const { state, validFrom, validUntil, ...terms } = all;
    if (state === "closed" || validFrom || validUntil) warn(`Product ${code} is exported as open to new contracts.`);
    if (approval === "new-contracts" && versions.filter((each) => each.approval !== "draft").length > 1)
      warn(`Product ${code} is exported in its newest approved version, also for merchants that have an older one.`);
    return { code, approval, ...terms };
  });
}

/** Parts of the parties file's lists, each after those that it refers to. */
export async function definitionsOf(
  deps: PartyDeps,
  warn: (line: string) => void,
): Promise<[list: string, entries: Entry[]][]> {
  const tariffs = groupBy(await entriesOf(deps, "tariffs"), ({ code }) => code);
  const parts: [string, Entry[]][] = [
    ["institutions", await entriesOf(deps, "institutions")],
    ...[...tariffs.values()].map((versions): [string, Entry[]] => ["tariffs", versions]),
    ...(await productsOnOffer(deps, warn)).map((product): [string, Entry[]] => ["products", [product]]),
  ];
  return parts.filter(([, entries]) => entries.length > 0);
}

export async function* everyClient({ db }: PartyDeps): AsyncGenerator<Client> {
  for (let last: string | undefined = ""; last !== undefined; ) {
    const page: Client[] = await clientsAfter(db, last, PAGE_SIZE);
    yield* page;
    last = page.at(-1)?.number;
  }
}

/** Their terminals have no protocol blocks, since those hold keys. */
export async function* everyMerchant(deps: PartyDeps): AsyncGenerator<StoredParty> {
  let cursor: string | undefined;
  do {
    const { rows, next } = await listParties(deps, { kind: "merchant", limit: PAGE_SIZE, cursor });
    for (const merchant of (await storedParties(deps, rows)).values())
      yield { ...merchant, terminals: merchant.terminals.map((terminal) => ({ ...terminal, protocols: {} })) };
    cursor = next;
  } while (cursor);
}
