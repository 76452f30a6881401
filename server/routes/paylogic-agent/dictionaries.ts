import { z } from "zod";
import { element } from "../../../agent-protocol/xml/index.ts";
import {
  catalogueOf,
  commissionFor,
  nameIn,
  servicesFor,
  TOOL_CODES,
  toolsFor,
  usableService,
} from "../../core/billpay/index.ts";
import type { SingleOperation } from "./point.ts";
import { CODES, failure, givenIn, int4, minorUnits, readElement } from "./wire.ts";

export const tools: SingleOperation = async (deps, { agent }, asked) => {
  const { service: only } = givenIn(asked);
  const catalogue = await catalogueOf(deps);
  const services = servicesFor(catalogue, agent).filter(({ id }) => only === undefined || id === Number(only));
  const taken = new Set(services.flatMap((service) => toolsFor(catalogue, service)));
  return element(
    "tools",
    {},
    catalogue.tools.filter((tool) => taken.has(tool)).map((tool) => element("tool", tool)),
  );
};

export const serviceCategories: SingleOperation = async (deps, _point, asked) => {
  const { categories } = await catalogueOf(deps);
  const listed = categories.map((category) =>
    element("service-category", {
      id: category.id,
      name: nameIn(category, givenIn(asked).locale),
      order: category.order,
    }),
  );
  return element("result", { code: 0 }, [element("service-categories", {}, listed)]);
};

const commissionRequest = z.object({ service: int4, sum: minorUnits, source: z.string().default(TOOL_CODES.cash) });

export const commission: SingleOperation = async (deps, { agent }, asked) => {
  const given = readElement(asked, commissionRequest);
  if ("cause" in given) return failure(CODES.badRequest, given.cause);
  const service = await usableService(deps, agent, given.value.service);
  if ("failure" in service) return failure(CODES.noService, service.cause);
  return element("result", { code: 0, commission: commissionFor(service, given.value.sum, given.value.source) });
};
