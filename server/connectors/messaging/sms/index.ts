import { z } from "zod";
import type { SmsSender } from "../../../core/events/index.ts";
import type { JsonClient } from "../../signed-json/index.ts";

export function openSmsSender(client: JsonClient): SmsSender {
  return {
    async send(id, { phone, text }) {
      const reply = await client.call("PUT", `/messages/${id}`, z.object({}), { phone, text });
      if (typeof reply === "object") return { verdict: "delivered", result: "accepted by the SMS gateway" };
      return reply === "refused"
        ? { verdict: "stop", result: "refused by the SMS gateway" }
        : { verdict: "retry", result: "no answer from the SMS gateway" };
    },
  };
}
