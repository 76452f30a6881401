import { element } from "../../../agent-protocol/xml/index.ts";
import { depositOf } from "../../core/billpay/index.ts";
import type { SingleOperation } from "./point.ts";

export const balance: SingleOperation = async (deps, { agent }) => {
  const {
    availableMinor: available,
    reservedMinor: reserved,
    overdraftMinor: overdraft,
  } = await depositOf(deps, agent);
  return element("balance", { balance: available, overdraft, reserved, realbalance: available + reserved });
};
