import { expect } from "vitest";
import { readPublicId } from "../platform/ids.ts";
import { BANK_ACCOUNT } from "./back-office.ts";
import { everyOf, sumOf } from "./books.ts";

export const ANNA = {
  name: "Anna's Pottery",
  legalName: "ИП Петрова Анна",
  inn: "500100732259",
  phone: "+79130000001",
};
export const BORIS = { name: "Boris's Books", legalName: "ООО «Книги»", inn: "7707083893", phone: "+79130000002" };

/** A merchant that is a platform, with two sellers. Its fee is 2%. */
export async function marketplaceOf(gateway, options = {}) {
  const shop = await gateway.shop({
    ...options,
    merchant: { platform: true, bankAccount: BANK_ACCOUNT, ...options.merchant },
  });
  return Object.assign(shop, { anna: await addSeller(shop, ANNA), boris: await addSeller(shop, BORIS) });
}

export async function addSeller(shop, fields) {
  const created = await shop.api("POST /sellers", fields);
  expect(created.http, created.detail).toBe(201);
  const path = `/sellers/${created.id}`;
  const seller = {
    id: created.id,
    key: { partyId: shop.partyId, id: readPublicId("sel", created.id) },
    /** A split for a payment. */
    gets: (amount, commission, more) => ({ sellerId: created.id, amount, commission, ...more }),
    /** A split for a refund. */
    returns: (amount, more) => ({ sellerId: created.id, amount, ...more }),
    get: () => shop.api(`GET ${path}`),
    change: (fields) => shop.api(`POST ${path}`, fields),
    balance: async () => (await shop.api(`GET ${path}/balance`)).balances[0],
    payouts: () => everyOf(shop, `/bank-payouts?sellerId=${created.id}&`),
    /** Oldest first. They must add up to its total. */
    async transactions(query = "") {
      const lines = await everyOf(shop, `${path}/balance-transactions?${query}`);
      if (!query) expect(sumOf(lines)).toBe((await seller.balance()).total);
      return lines.reverse();
    },
  };
  return seller;
}

/** What Anna, Boris and the platform each have available. */
export const availableOf = async (shop) =>
  (await Promise.all([shop.anna.balance(), shop.boris.balance(), shop.balance()])).map(({ amount }) => amount);
