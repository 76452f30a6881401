import { randomInt } from "node:crypto";
import { Hono } from "hono";
import { UNSIGNED_TERMINAL } from "../../setup.ts";
import { page, postOnward } from "../../web/page.ts";
import { type Api, notice } from "./api-client.ts";
import { bankRoutes } from "./banks.ts";
import { basketRoutes } from "./basket.ts";
import { type Credentials, chargeTemplate, isGenuine, orderStatus, pageOfOrder, signed } from "./gateway-client.ts";
import { buyByInstalments, planRoutes } from "./instalments.ts";
import { frontPage, orderPage } from "./pages.ts";
import type { ShopRecords } from "./records.ts";
import { buySubscription, subscriptionRoutes } from "./subscriptions.ts";
import { payButtonLink, widgetPage } from "./widget-page.ts";

export interface ShopSettings {
  credentials: Credentials;
  /** For the native API. */
  secretKey: string;
  /** The same for the terminal that uses one of the demo's bank accounts. */
  secretKeyAt(account: string): string;
  webUrl: string;
  /** Where the payer's browser finds the gateway, and where the shop's server does. Nothing until one has called. */
  gateway(): { publicUrl: string; url: string } | undefined;
}

export const apiOf = ({ gateway, secretKey }: ShopSettings): Api => ({ url: gateway()?.url ?? "", secretKey });

const newOrderId = (): string => `${Date.now()}${randomInt(10, 100)}`;

export function shopRoutes(settings: ShopSettings, records: ShopRecords): Hono {
  const { credentials, secretKeyAt, webUrl, gateway } = settings;
  const verified = records.notifications;
  const statusOf = (orderId: string) => orderStatus(gateway()?.url ?? "", credentials, orderId);
  const api = () => apiOf(settings);
  const linkUrl = payButtonLink(api);

  return new Hono()
    .route(
      "/shop/banks",
      bankRoutes(webUrl, (account) => ({ ...api(), secretKey: secretKeyAt(account) }), newOrderId),
    )
    .route("/shop/basket", basketRoutes(webUrl, api, newOrderId))
    .route("/shop/plans", planRoutes(api))
    .route("/shop/subscriptions", subscriptionRoutes(api))
    .get("/", (c) => c.html(frontPage([...verified.values()].reverse().slice(0, 10))))
    .post("/shop/orders", async (c) => {
      const publicUrl = gateway()?.publicUrl;
      if (!publicUrl)
        return c.html(page("Demo shop", "No gateway uses this sandbox yet. Start one with SLUICE_SANDBOX_URL."), 503);
      const form = new URLSearchParams(await c.req.text());
      if (["subscribe", "recurrent", "instalments"].filter((name) => form.has(name)).length > 1)
        return c.html(notice("Tick only one of these: the subscription, later charges or instalments"), 422);
      const orderId = newOrderId();
      if (form.has("subscribe")) return buySubscription(c, { api: api(), records, webUrl }, form, orderId);
      if (form.has("instalments")) return buyByInstalments(c, api(), form, orderId, `${webUrl}/shop/plans/${orderId}`);
      const fields = {
        orderId,
        amount: Number(form.get("amount")).toFixed(2),
        description: form.get("description") ?? "",
        userid: form.get("userid") ?? "",
        recurrent: form.get("recurrent") ?? "",
        clientBackUrl: `${webUrl}/shop/orders/${orderId}`,
      };
      return c.html(postOnward(`${publicUrl}/main`, signed(credentials, fields)));
    })
    .get("/shop/widget", async (c) =>
      c.html(
        widgetPage(
          gateway()?.publicUrl ?? "",
          { merchant: credentials.merchant, terminal: UNSIGNED_TERMINAL },
          await linkUrl(),
        ),
      ),
    )
    .post("/shop/widget/orders", async (c) => {
      const orderId = newOrderId();
      const clientBackUrl = `${webUrl}/shop/orders/${orderId}`;
      const fields = { orderId, amount: "1490.00", description: "Coffee beans, 1 kg", clientBackUrl };
      return c.json({ url: await pageOfOrder(gateway()?.url ?? "", credentials, fields) });
    })
    .get("/shop/orders/:orderId", async (c) => {
      const orderId = c.req.param("orderId");
      // `result` came through the payer's browser, so it is shown but not believed.
      return c.html(orderPage(orderId, c.req.query("result"), await statusOf(orderId), verified.get(orderId)));
    })
    .post("/shop/orders/:orderId/again", async (c) => {
      const first = await statusOf(c.req.param("orderId"));
      if (!first?.createdRecurrentTemplateId) return c.notFound();
      const fields = {
        orderId: newOrderId(),
        amount: first.amount,
        recurrentTemplateId: first.createdRecurrentTemplateId,
      };
      await chargeTemplate(gateway()?.url ?? "", credentials, fields);
      return c.redirect(`/shop/orders/${fields.orderId}`, 303);
    })
    .post("/shop/notifications", async (c) => {
      const fields = Object.fromEntries(new URLSearchParams(await c.req.text()));
      if (!fields.orderId || !isGenuine(credentials, fields)) return c.text("The signature is wrong", 401);
      // A payer can rename the fields of the form that we signed, so a good signature alone does not prove a payment.
      const status = await statusOf(fields.orderId);
      if (status?.orderStatusCode !== "2" || status.amount !== fields.amount)
        return c.text("The gateway does not confirm it", 409);
      // On disk first, since the gateway does not send it again after an OK.
      await records.add({ notification: fields });
      return c.text("OK");
    });
}
