import { Hono } from "hono";
import { z } from "zod";
import { keepLatest } from "../keep-latest.ts";
import { input } from "../web/input.ts";
import { requireSignature } from "../web/signature.ts";

export const SMS_GATEWAY = "sms";

const MAX_KEPT = 200;
const message = z.object({ phone: z.string().regex(/^\+\d{7,15}$/), text: z.string().min(1) });

/** It keeps the latest messages in memory, and sends none. */
export function smsRoutes(seed: string): Hono {
  const messages = new Map<string, z.output<typeof message>>();
  return new Hono()
    .get("/messages", (c) => c.json([...messages.values()].reverse()))
    .put("/api/messages/:id", requireSignature(seed, SMS_GATEWAY), async (c) => {
      keepLatest(messages, MAX_KEPT, c.req.param("id"), await input(c, message));
      return c.json({});
    });
}
