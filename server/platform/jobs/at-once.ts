/** The results are in the items' order. After a failure no more items are begun, and those in hand are waited for. */
export async function mapAtOnce<Item, Result>(
  items: readonly Item[],
  atOnce: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const [results, failures, queue] = [[] as Result[], [] as unknown[], items.entries()];
  async function takeItems(): Promise<void> {
    for (const [index, item] of queue) {
      if (failures.length > 0) return;
      results[index] = await work(item);
    }
  }
  await Promise.all(Array.from({ length: atOnce }, () => takeItems().catch((error: unknown) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
  return results;
}
