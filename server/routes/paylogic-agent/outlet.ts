import { z } from "zod";
import { element } from "../../../agent-protocol/xml/index.ts";
import { requisites, saveOutlet } from "../../core/billpay/index.ts";
import { plainText } from "../../platform/text.ts";
import { inRussian } from "../http/russian.ts";
import type { SingleOperation } from "./point.ts";
import { attribute, givenIn, int4, read } from "./wire.ts";

const text = plainText(255);

const attributes = z
  .object({ area: text, city: text, cityType: text, agent: text, support: text, inn: requisites.inn })
  .extend({ kladr: z.string().regex(/^\d{1,30}$/, "must be digits") })
  .partial()
  .extend({ id: int4, address: text });

/** What is stored goes to the provider with each payment that names the point. */
export const registerOutlet: SingleOperation = async (deps, { agent, protocol }, asked) => {
  const { id } = asked.attributes;
  const given = read(givenIn(asked), attributes);
  if ("cause" in given)
    return element("result", { id, state: 1 }, [attribute("description", inRussian(given.cause), "error-detail")]);
  const { id: code, ...details } = given.value;
  await saveOutlet(deps, {
    partyId: agent.partyId,
    protocol,
    code: String(code),
    active: true,
    details: { agent: agent.name, ...details },
  });
  return element("result", { id, state: 0 });
};
