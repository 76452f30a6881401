import type { Sql } from "postgres";
import type { Heard } from "../rig/receiver.ts";
import type { World } from "../rig/world.ts";
import type { Told } from "../scenarios/index.ts";
import { type OurBooks, readOurBooks } from "./our-books.ts";
import { readTheirBooks, type TheirBooks } from "./their-books.ts";

export { auditFaults } from "./audit.ts";
export { lostAnswersIn } from "./lost-answers.ts";
export { countOwedForEver } from "./owed.ts";
export { unfinishedWork } from "./unfinished.ts";

function* compareOrders(told: Told, ours: OurBooks, theirs: TheirBooks): Generator<string> {
  const owners = new Map(ours.orders.flatMap(({ name, keys }) => keys.map((key) => [key, name])));
  const atBanks = new Map<string, { net: number; held: number }>();
  for (const { key, net, held } of theirs.payers) {
    const name = owners.get(key);
    const before = atBanks.get(name ?? "") ?? { net: 0, held: 0 };
    if (name) atBanks.set(name, { net: before.net + net, held: before.held + held });
    else yield `a bank has ${key} for ${net} and ${held} held, which we have no record of`;
  }
  const unseen = new Set(told.orders.keys());
  for (const { name, state, net, owed } of ours.orders) {
    const [client, bank = { net: 0, held: 0 }] = [told.orders.get(name), atBanks.get(name)];
    const status = state === "paid" || state === "verified" ? "succeeded" : state;
    if (!client || !unseen.delete(name)) yield `${name} is ${status} for ${net}, and no client knows of it`;
    else if (client.net + owed !== net || net !== bank.net)
      yield `${name}: the client was told ${client.net}, the ledger has ${net}, and the bank has ${bank.net}`;
    else if (client.held !== bank.held)
      yield `${name}: the client was told ${client.held} is held, and the bank holds ${bank.held}`;
    else if (client.status && client.status !== status)
      yield `${name}: the client was told ${client.status}, and it is ${status}`;
  }
  for (const name of unseen) yield `${name} was acknowledged, and is lost`;
}

function* compareBills(told: Told, ours: OurBooks, theirs: TheirBooks): Generator<string> {
  const [unseen, unowned] = [new Set(told.bills.keys()), new Set(theirs.provider.keys())];
  for (const { name, id, number, credited } of ours.bills) {
    const [client, provider = { number, credited: 0 }] = [told.bills.get(name), theirs.provider.get(id)];
    unowned.delete(id);
    if (!client || !unseen.delete(name)) yield `bill payment ${name} credited ${credited}, and no client knows of it`;
    else if (client.credited !== credited || client.credited !== provider.credited)
      yield `bill payment ${name}: the client was told ${client.credited}, the ledger has ${credited}, and the provider has ${provider.credited}`;
    else if (client.number !== number || client.number !== provider.number)
      yield `bill payment ${name} is number ${client.number} to the client, ${number} to us, and ${provider.number} to the provider`;
  }
  for (const name of unseen) yield `bill payment ${name} was acknowledged, and is lost`;
  for (const id of unowned) yield `the provider has ${id}, which we have no record of`;
}

function* compareSellers(told: Told, ours: OurBooks): Generator<string> {
  const totals = new Map(ours.sellers.map(({ name, total }) => [name, total]));
  for (const name of new Set([...told.sellers.keys(), ...totals.keys()])) {
    const [believed = 0, total] = [told.sellers.get(name), totals.get(name)];
    if (believed !== total) yield `seller ${name}: its platform was told ${believed}, and its ledger has ${total}`;
  }
}

function* compareReceipts(told: Told, theirs: TheirBooks): Generator<string> {
  for (const name of new Set([...told.receipts.keys(), ...theirs.receipts.keys()])) {
    const [due, registered] = [told, theirs].map(({ receipts }) => receipts.get(name)?.join(", ") || "none");
    if (due !== registered) yield `receipts of ${name}: ${due} were due, and the register has ${registered}`;
  }
}

/** A notification may come many times, but as one event. Only reductions and a plan's changes are many events of one type. */
function* compareNotifications({ mustHear, mayHear }: Told, heard: Heard): Generator<string> {
  for (const news of mustHear) if (!heard.has(news)) yield `never notified: ${news}`;
  for (const [news, ids] of heard) {
    if (!mustHear.has(news) && !mayHear.has(news) && !news.includes(" bank-payout."))
      yield `notified, and not so: ${news}`;
    if (ids.size > 1 && !/\.reduced$| instalment-plan\.changed$/.test(news))
      yield `notified as ${ids.size} events: ${news}`;
  }
}

/** Every way in which the clients, our ledger, the sandbox's books and the receivers disagree. */
export async function findFaults(
  world: World,
  sql: Sql,
  told: Told,
  excusedRrns = new Set<string>(),
): Promise<string[]> {
  const [ours, all] = [await readOurBooks(sql), await readTheirBooks(world.folder)];
  const theirs = { ...all, payers: all.payers.filter(({ key }) => !excusedRrns.has(key)) };
  for (const [news, corrected] of told.corrections) if (world.heard.has(news)) told.orders.set(...corrected);
  return [
    ...told.surprises,
    ...compareOrders(told, ours, theirs),
    ...compareBills(told, ours, theirs),
    ...compareSellers(told, ours),
    ...compareReceipts(told, theirs),
    ...ours.stranded.map(({ party, account, balance }) => `party ${party} has ${balance} left in ${account}`),
    ...compareNotifications(told, world.heard),
  ];
}
