import { expect, test } from "vitest";
import { clientOf } from "./client.ts";

test.each([
  [0, "not-found"],
  [6, "not-found"],
  [2, "unknown"],
])("an order in status %i whose id the bank never gives is %s", async (orderStatus, outcome) => {
  const http = {
    deadline: () => new Date(),
    reportFault() {},
    call: async ({ answer }) => ({ body: answer.parse({ orderNumber: "7-a", orderStatus, amount: 100 }) }),
  };
  expect(await clientOf(http, {}).find({ orderNumber: "7-a" })).toMatchObject({ outcome });
});
