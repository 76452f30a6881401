import { type Attempt, versionOf } from "../../core/payments/index.ts";
import type { FramePost } from "../checkout/contract.ts";
import type { CheckoutDeps } from "../checkout/deps.ts";
import { callbackUrl } from "./addresses.ts";

const encoded = (message: object): string => Buffer.from(JSON.stringify(message)).toString("base64url");

export function methodPost({ keys, publicUrl }: CheckoutDeps, attempt: Attempt): FramePost {
  if (attempt.atBank?.post) return attempt.atBank.post;
  const threeDSMethodNotificationURL = callbackUrl(keys, publicUrl, "method", attempt);
  const threeDSMethodData = encoded({ threeDSServerTransID: attempt.id, threeDSMethodNotificationURL });
  return { url: attempt.methodUrl ?? "", fields: { threeDSMethodData } };
}

export function challengePost(attempt: Attempt): FramePost {
  if (attempt.atBank?.post) return attempt.atBank.post;
  const creq = encoded({
    messageType: "CReq",
    messageVersion: versionOf(attempt),
    threeDSServerTransID: attempt.id,
    acsTransID: attempt.acsTransactionId,
    // 390×400 where that fits, else 250×400.
    challengeWindowSize: attempt.browser.screenWidth >= 430 ? "02" : "01",
  });
  return { url: attempt.acsUrl ?? "", fields: { creq } };
}
