import { Hono } from "hono";
import { z } from "zod";
import type { Issuer } from "../issuer.ts";
import { type Account, availableAtBank } from "./account.ts";
import { usageAt } from "./usage.ts";

const NOT_DECLINES = ["00", "08", "09", "10", "11", "68", "85"];

const amount = z.int("must be a whole number of minor units").min(0).max(999_999_999_999);
const declineCode = z
  .string()
  .regex(/^[0-9A-Z]{2}$/, "must be a response code such as 05")
  .refine((code) => !NOT_DECLINES.includes(code), "must be a code that declines");
const merchantIds = z.array(z.string().trim().min(1).max(15)).max(100);

const settings = z
  .strictObject({
    balance: amount,
    status: z.enum(["active", "blocked", "closed"]),
    limits: z.strictObject({ singleAmount: amount, dailyAmount: amount, dailyCount: z.int().min(0) }).partial(),
    standIn: z
      .strictObject({ singleAmount: amount, monthlyAmount: amount, barredCode: declineCode.nullable() })
      .partial(),
    stopLists: z.strictObject({ merchants: merchantIds, card: z.boolean(), client: z.boolean() }).partial(),
  })
  .partial();

function withSettings(account: Account, given: z.output<typeof settings>, isBankDown: boolean): Account {
  const changed: Account = {
    ...account,
    status: given.status ?? account.status,
    limits: { ...account.limits, ...given.limits },
    standIn: { ...account.standIn, ...given.standIn },
    stopLists: { ...account.stopLists, ...given.stopLists },
    bank: { ...account.bank, balance: given.balance ?? account.bank.balance },
  };
  return isBankDown ? changed : { ...changed, cachedAvailable: availableAtBank(changed) };
}

export function accountRoutes({ book, clock, catchUp }: Issuer): Hono {
  function view(account: Account) {
    const { bank, ...rest } = account;
    return { ...rest, ...bank, available: availableAtBank(account), usage: usageAt(account, clock()) };
  }
  function unknown(): { error: string } {
    const ids = book.accounts().map(({ id }) => id);
    return { error: `no such account: use the card's last four digits, one of ${ids.join(", ")}` };
  }

  return new Hono()
    .get("/", (c) => c.json({ bankDown: book.isBankDown(), accounts: book.accounts().map(view) }))
    .get("/:id", (c) => {
      const account = book.account(c.req.param("id"));
      return account ? c.json(view(account)) : c.json(unknown(), 404);
    })
    .patch("/:id", async (c) => {
      const given = settings.safeParse(await c.req.json().catch(() => undefined));
      // The host may have come back while the body was read, and a new balance must follow what was queued.
      catchUp();
      const before = book.account(c.req.param("id"));
      if (!before) return c.json(unknown(), 404);
      if (!given.success) return c.json({ error: z.prettifyError(given.error) }, 400);
      const account = withSettings(before, given.data, book.isBankDown());
      book.save({ account });
      return c.json(view(account));
    });
}
