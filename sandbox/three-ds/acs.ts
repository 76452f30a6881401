import { type Context, Hono } from "hono";
import { z } from "zod";
import { CHALLENGE_CODE, testCard } from "../test-cards.ts";
import { type Markup, page, postOnward } from "../web/page.ts";
import { VERSIONS } from "./areq.ts";
import type { Authentication, Authentications, Ending } from "./authentications.ts";
import { challengePage } from "./challenge-page.ts";

const MAX_WRONG_CODES = 3;
const LATE_RESULT_MS = 3000;

const methodData = z.object({
  threeDSServerTransID: z.uuid(),
  threeDSMethodNotificationURL: z.url({ protocol: /^https?$/ }),
});
const creq = z.object({
  messageType: z.literal("CReq"),
  messageVersion: z.enum(VERSIONS),
  threeDSServerTransID: z.uuid(),
  acsTransID: z.uuid(),
  challengeWindowSize: z.enum(["01", "02", "03", "04", "05"]),
});

const encoded = (message: object): string => Buffer.from(JSON.stringify(message)).toString("base64url");

async function postedJson<Message>(
  c: Context,
  field: string,
  schema: z.ZodType<Message>,
): Promise<Message | undefined> {
  try {
    return schema.parse(JSON.parse(Buffer.from(String((await c.req.parseBody())[field]), "base64url").toString()));
  } catch {
    return undefined;
  }
}

function backToGateway({ areq, acsTransID, transStatus }: Authentication): Markup {
  const { messageVersion, threeDSServerTransID } = areq;
  const cres = { messageType: "CRes", messageVersion, threeDSServerTransID, acsTransID, transStatus };
  return postOnward(areq.notificationURL, { cres: encoded({ ...cres, challengeCompletionInd: "Y" }) });
}

/** The issuer's pages that the payer's browser sees, inside the payment page's frames. */
export function acsRoutes(authentications: Authentications): Hono {
  const unknown = (c: Context) =>
    c.html(page("Sandbox Bank", "This authentication is not known, or it has timed out."), 400);
  const show = (c: Context, found: Authentication) =>
    c.html(found.transStatus ? backToGateway(found) : challengePage(found, MAX_WRONG_CODES - found.wrongCodes));
  async function finish(c: Context, found: Authentication, ending: Ending): Promise<Response> {
    const isLate = testCard(found.areq.acctNumber).authentication === "late-result";
    await authentications.end(found, ending, isLate ? LATE_RESULT_MS : 0);
    return show(c, found);
  }

  return new Hono()
    .post("/method", async (c) => {
      const data = await postedJson(c, "threeDSMethodData", methodData);
      if (!data) return unknown(c);
      const threeDSMethodData = encoded({ threeDSServerTransID: data.threeDSServerTransID });
      return c.html(postOnward(data.threeDSMethodNotificationURL, { threeDSMethodData }));
    })
    .post("/silent-method", (c) => c.html(page("Sandbox Bank", "")))
    .post("/challenge", async (c) => {
      const request = await postedJson(c, "creq", creq);
      const found = request && authentications.find(request.acsTransID);
      if (!found || found.areq.threeDSServerTransID !== request.threeDSServerTransID) return unknown(c);
      if (found.areq.messageVersion === request.messageVersion) return show(c, found);
      return c.html(page("Sandbox Bank", "The CReq has another version than its AReq."), 400);
    })
    .post("/challenge/:id", async (c) => {
      const found = authentications.find(c.req.param("id"));
      if (!found) return unknown(c);
      if (String((await c.req.parseBody()).code).trim() === CHALLENGE_CODE)
        return finish(c, found, { transStatus: "Y" });
      if (++found.wrongCodes < MAX_WRONG_CODES) return show(c, found);
      return finish(c, found, { transStatus: "N", transStatusReason: "19" });
    })
    .get("/challenge/:id/cancel", (c) => {
      const found = authentications.find(c.req.param("id"));
      return found
        ? finish(c, found, { transStatus: "N", transStatusReason: "01", challengeCancel: "01" })
        : unknown(c);
    });
}
