import { Hono } from "hono";
import { input, switchesOf } from "../../web/input.ts";
import { inboxPage } from "./inbox-page.ts";
import type { Mailbox } from "./mailbox.ts";

export function mailRoutes(mailbox: Mailbox): Hono {
  return new Hono()
    .get("/", (c) => c.html(inboxPage(mailbox.messages())))
    .get("/messages", (c) => c.json(mailbox.messages()))
    .post("/faults", async (c) => c.json(Object.assign(mailbox.faults, await input(c, switchesOf(mailbox.faults)))));
}
