// The demo shop's basket from two sellers: one payment, split between them.
import { type Context, Hono } from "hono";
import { basketOf, DEMO_SELLERS } from "../marketplace.ts";
import { type Answer, type Api, call, notice, paymentWith } from "./api-client.ts";
import { basketPage, type Payment, type Share, sharesPage } from "./basket-pages.ts";

/** A seller that is there already is found again by its reference. */
async function sellerIdsAt(api: Api): Promise<Answer<string[]>> {
  const ids: string[] = [];
  for (const seller of DEMO_SELLERS) {
    const made = await call<{ id: string }>(api, "/sellers", seller);
    if ("problem" in made) return made;
    ids.push(made.body.id);
  }
  return { body: ids };
}

export function basketRoutes(webUrl: string, api: () => Api, newReference: () => string): Hono {
  const paymentIn = (c: Context) => paymentWith<Payment>(api(), c.req.param("reference"));

  async function namedShares({ id }: Payment): Promise<Answer<Share[]>> {
    const listed = await call<{ data: Share[] }>(api(), `/payments/${id}/shares`);
    if ("problem" in listed) return listed;
    const shares: Share[] = [];
    for (const share of listed.body.data) {
      const seller = await call<{ name: string }>(api(), `/sellers/${share.sellerId}`);
      if ("problem" in seller) return seller;
      shares.push({ ...share, name: seller.body.name });
    }
    return { body: shares };
  }

  return new Hono()
    .get("/", (c) => c.html(basketPage()))
    .post("/", async (c) => {
      const [form, reference, sellers] = [
        new URLSearchParams(await c.req.text()),
        newReference(),
        await sellerIdsAt(api()),
      ];
      if ("problem" in sellers) return c.html(notice(sellers.problem), 422);
      const created = await call<Payment>(api(), "/payments", {
        ...basketOf(sellers.body, form.has("hold")),
        ...{ reference, email: form.get("email") ?? undefined, returnUrl: `${webUrl}/shop/basket/${reference}` },
      });
      return "body" in created ? c.redirect(created.body.checkoutUrl, 303) : c.html(notice(created.problem), 422);
    })
    .get("/:reference", async (c) => {
      const payment = await paymentIn(c);
      if ("problem" in payment) return c.html(notice(payment.problem), 404);
      const shares = await namedShares(payment.body);
      return c.html("body" in shares ? sharesPage(payment.body, shares.body) : notice(shares.problem));
    })
    .post("/:reference", async (c) => {
      const [payment, form] = [await paymentIn(c), new URLSearchParams(await c.req.text())];
      if ("problem" in payment) return c.html(notice(payment.problem), 404);
      const [path, sellerId] = [`/payments/${payment.body.id}`, form.get("seller")];
      const done = await (form.has("refund")
        ? call(api(), `${path}/refunds`, { splits: [{ sellerId, amount: Number(form.get("refund")) }] })
        : call(api(), `${path}/release`, { sellerId }));
      return "problem" in done ? c.html(notice(done.problem), 422) : c.redirect(c.req.path, 303);
    });
}
