import { sellersAwaitingApproval } from "../core/admin/index.ts";
import { contractOf } from "../core/merchants/index.ts";
import { approveSeller, officialNameOf, payeeDigestOf, suspendSeller } from "../core/payments/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { csvLines } from "../platform/files/table-file/index.ts";
import { publicId } from "../platform/ids.ts";
import { sellerNamed } from "./named.ts";
import { withDatabase, withWebhookFormats } from "./offline.ts";
import { textOption } from "./output.ts";

export interface SellerOptions {
  merchant: string;
  digest?: string;
}

const PAGE_SIZE = 1000;
const COLUMNS = ["merchant", "seller", "name", "inn", "payee", "payee_inn", "account", "bank", "card", "digest"];

export function show(settings: Settings): Promise<void> {
  return withDatabase(settings, async (deps) => {
    process.stdout.write(csvLines([COLUMNS]));
    let cursor: string | undefined;
    do {
      const page = await sellersAwaitingApproval(deps, PAGE_SIZE, cursor);
      for (const seller of page.rows) {
        const { id, partyId, name, inn, bankAccount: to, cardMask } = seller;
        const who = [(await contractOf(deps, partyId)).code, publicId("sel", id), name, inn];
        const payee = to?.name ?? officialNameOf(seller);
        const where = [payee, to?.inn, to?.iban ?? to?.account, to?.bik ?? to?.bic, cardMask];
        process.stdout.write(csvLines([[...who, ...where, payeeDigestOf(seller)]]));
      }
      cursor = page.next;
    } while (cursor);
  });
}

export function approve(settings: Settings, name: string, { merchant, digest }: SellerOptions): Promise<void> {
  return withWebhookFormats(settings, async (deps) => {
    const found = await sellerNamed(deps, merchant, name);
    const who = JSON.stringify(found.name);
    if (!found.awaitsApproval) return console.log(`${who} does not await approval, so nothing was changed.`);
    if ((await approveSeller(deps, found, digest ?? payeeDigestOf(found)))?.awaitsApproval)
      throw new OperatorError(
        `${who} was not approved: that digest is not of its present details; see "sluice seller show"`,
      );
    const account = found.bankAccount?.iban ?? found.bankAccount?.account;
    console.log(`${who} is approved. Account: ${account ?? "none"}. Card: ${found.cardMask ?? "none"}.`);
  });
}

export function suspend(
  settings: Settings,
  name: string,
  { merchant, reason }: SellerOptions & { reason: string },
): Promise<void> {
  return withWebhookFormats(settings, async (deps) => {
    const seller = await sellerNamed(deps, merchant, name);
    await suspendSeller(deps, seller, textOption("reason", reason.trim()));
    console.log(`${JSON.stringify(seller.name)} is suspended.`);
  });
}

export function resume(settings: Settings, name: string, { merchant }: SellerOptions): Promise<void> {
  return withWebhookFormats(settings, async (deps) => {
    const seller = await sellerNamed(deps, merchant, name);
    await suspendSeller(deps, seller, null);
    const outcome = seller.suspension === null ? "was not suspended, so nothing was changed" : "is no longer suspended";
    console.log(`${JSON.stringify(seller.name)} ${outcome}.`);
  });
}
