import { randomBytes } from "node:crypto";
import { Hono } from "hono";
import {
  createVsePlatezhiClient,
  type VsePlatezhiAccess,
  type VsePlatezhiClient,
  VsePlatezhiError,
} from "../../../agent-protocol/index.ts";
import { keepLatest } from "../../keep-latest.ts";
import { formPage, type Payments, type Visit, visitPage } from "./pages.ts";

export interface Kiosk {
  /** Nothing until a gateway has said where it is. */
  access(): VsePlatezhiAccess | undefined;
  webUrl: string;
  /** What the gateway's notifications must carry. */
  authorization: string;
}

interface Order {
  accounts: string[];
  totalAmount: string;
  means: string;
}

const MAX_VISITS = 200;
const FINAL_STATUSES = [4, 7, 14];

function describe(error: unknown): string {
  const details = error instanceof VsePlatezhiError ? Object.values(error.fieldErrors) : [];
  return [(error as Error).message, ...details].join(". ");
}

const noteRefusal = (visit: Visit, index: number) => (error: unknown) => {
  visit.refusals[index] = describe(error);
};

/** A cash payment is asked about even if sending it failed, since only its answer may have been lost. */
async function paymentsOf(client: VsePlatezhiClient, visit: Visit & Order): Promise<Payments> {
  if (visit.means !== "cash") return (await client.basketStatus({ agentRequestId: visit.id })).payments;
  return Promise.all(
    visit.accounts.map(async (_, index) => {
      if (!visit.sent.includes(index)) return undefined;
      return client.status({ agentTransactionId: `${visit.id}-${index}` }).catch((error: unknown) => {
        if (error instanceof VsePlatezhiError && visit.refusals[index]) return undefined;
        throw error;
      });
    }),
  );
}

/** Cash goes by version 1.0, one payment at a time. A card or SBP pays a basket of version 2.0. */
async function pay(
  client: VsePlatezhiClient,
  visit: Visit,
  { accounts, totalAmount, means }: Order,
  backUrl: string,
): Promise<void> {
  const payments = accounts.map((account, index) => ({
    agentTransactionId: `${visit.id}-${index}`,
    serviceId: "mobile",
    account,
    totalAmount,
    totalFee: "0.00",
  }));
  if (means === "cash") {
    for (const [index, payment] of payments.entries()) await client.verify(payment).catch(noteRefusal(visit, index));
    // No cash is taken until every phone has passed its check.
    if (Object.keys(visit.refusals).length > 0) return;
    for (const [index, payment] of payments.entries()) {
      visit.sent.push(index);
      await client.pay(payment).catch(noteRefusal(visit, index));
    }
    return;
  }
  const basket = { agentRequestId: visit.id, payments, backUrl, sbp: means === "sbp" };
  await client.verify(basket);
  Object.assign(visit, await client.payBasket(basket));
}

export function kioskRoutes({ access, webUrl, authorization }: Kiosk): Hono {
  const visits = new Map<string, Visit & Order>();

  async function withClient<Result>(
    visit: Visit,
    work: (client: VsePlatezhiClient) => Promise<Result>,
  ): Promise<Result | undefined> {
    const given = access();
    const client =
      given && createVsePlatezhiClient({ ...given, onExchange: (exchange) => visit.exchanges.push(exchange) });
    try {
      if (!client) throw new Error("No gateway is using this sandbox.");
      return await work(client).finally(client.close);
    } catch (error) {
      visit.refusal = describe(error);
      return undefined;
    }
  }

  return new Hono()
    .get("/", (c) => c.html(formPage()))
    .post("/", async (c) => {
      const form = new URLSearchParams(await c.req.text());
      const [whole = "", fraction = ""] = (form.get("amount") ?? "").split(".");
      const order = {
        accounts: form.getAll("account").filter(Boolean).slice(0, 2),
        totalAmount: `${whole}.${fraction.padEnd(2, "0")}`,
        means: form.get("means") ?? "cash",
      };
      const visit = {
        id: randomBytes(6).toString("hex"),
        exchanges: [],
        notifications: [],
        sent: [],
        refusals: {},
        ...order,
      };
      keepLatest(visits, MAX_VISITS, visit.id, visit);
      await withClient(visit, (client) => pay(client, visit, order, `${webUrl}/kiosk/${visit.id}`));
      return c.redirect(`/kiosk/${visit.id}`, 303);
    })
    .post("/notifications", async (c) => {
      if (c.req.header("authorization") !== authorization) return c.text("Who is this?", 401);
      const body = await c.req.text();
      visits.get(new URLSearchParams(body).get("agentRequestId") ?? "")?.notifications.push(body);
      return c.text("OK");
    })
    .get("/:id", async (c) => {
      const stored = visits.get(c.req.param("id"));
      if (!stored) return c.redirect("/kiosk");
      // Only the latest questions about its status are shown.
      const visit = { ...stored, exchanges: [...stored.exchanges] };
      const payments =
        (visit.refusal ? undefined : await withClient(visit, (client) => paymentsOf(client, visit))) ?? [];
      const isNotified = visit.means === "cash" || visit.notifications.length > 0;
      return c.html(
        visitPage(
          visit,
          payments,
          Boolean(visit.refusal) ||
            (isNotified && payments.every((payment) => !payment || FINAL_STATUSES.includes(payment.status))),
        ),
      );
    });
}
