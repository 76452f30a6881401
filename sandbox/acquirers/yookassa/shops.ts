import { derive } from "../../secrets.ts";

export interface YookassaLink {
  type: "yookassa";
  url: string;
  shopId: string;
  secretKey: string;
}

/** Any number is a shop, with a key that follows from the sandbox's seed. */
export const secretKeyOf = (seed: string, shopId: string): string =>
  `test_${derive(seed, "yookassa", shopId).toString("base64url")}`;

/** Such a shop sends its fiscal receipts through YooKassa, so no money moves without one. */
export const hasRegister = (shopId: string): boolean => /^5[45]/.test(shopId);

/** Its receipts are registered by YooKassa's own service, and not by a register that it has connected. */
export const hasService = (shopId: string): boolean => shopId.startsWith("55");

/** An entry of the links file's `acquirers`, less its name. `origin` is where a gateway reaches the sandbox's web side. */
export const yookassaLink = (seed: string, origin: string, shopId = "100001"): YookassaLink => ({
  ...{ type: "yookassa", url: `${origin}/yookassa/v3` },
  ...{ shopId, secretKey: secretKeyOf(seed, shopId) },
});
