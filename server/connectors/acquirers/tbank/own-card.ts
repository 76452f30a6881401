// A card that was typed on our page. The bank runs 3-D Secure, and we carry its forms to and from the payer's browser.
import { constants, publicEncrypt } from "node:crypto";
import { isIPv6 } from "node:net";
import type { z } from "zod";
import type { AcquirerResult, BrowserStep, CardStep } from "../../../core/payments/index.ts";
import { finishAnswer, versionAnswer } from "./answers.ts";
import { afterAuthorisation } from "./authorisation.ts";
import { type Client, isSuccess, UNKNOWN } from "./client.ts";
import { declineOf } from "./codes.ts";
import type { Question } from "./state.ts";

type Result = AcquirerResult | BrowserStep;

interface Paying extends CardStep {
  reference: string;
  question: Question;
}

const COLOUR_DEPTHS = [48, 32, 24, 16, 15, 8, 4, 1];
const FULL_WINDOW = "05";

/** Whatever reached the bank, it has not been told to pay. */
const NOT_ASKED_TO_PAY = { outcome: "not-sent" } as const;

const encoded = (message: object): string => Buffer.from(JSON.stringify(message)).toString("base64url");
const twoDigits = (value: number): string => String(value % 100).padStart(2, "0");

function cardDataOf({ settings }: Client, { card, cvc }: CardStep): string {
  const { number, expiryMonth, expiryYear } = card.reveal();
  const fields = [`PAN=${number}`, `ExpDate=${twoDigits(expiryMonth)}${twoDigits(expiryYear)}`];
  const key = { key: settings.publicKey ?? "", padding: constants.RSA_PKCS1_PADDING };
  return publicEncrypt(key, Buffer.from([...fields, ...(cvc ? [`CVV=${cvc}`] : [])].join(";"))).toString("base64");
}

/** The directory server takes an IPv6 address only as eight groups of four digits. */
export function inFull(address: string): string {
  if (!isIPv6(address)) return address;
  const hex = new URL(`http://[${address.split("%")[0]}]`).hostname.slice(1, -1);
  const [head = [], tail = []] = hex.split("::").map((part) => part.split(":").filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill("0");
  return [...head, ...zeros, ...tail].map((group) => group.padStart(4, "0")).join(":");
}

function browserDataOf({ browser, stage, isMethodDone, challengeReturnUrl }: CardStep): Record<string, string> {
  return {
    threeDSCompInd: stage === "begin" ? "U" : isMethodDone ? "Y" : "N",
    language: browser.language,
    timezone: String(browser.timeZoneOffsetMinutes),
    screen_height: String(browser.screenHeight),
    screen_width: String(browser.screenWidth),
    colorDepth: String(COLOUR_DEPTHS.find((depth) => depth <= browser.colorDepth) ?? 1),
    javaEnabled: "false",
    cresCallbackUrl: challengeReturnUrl,
  };
}

/** The memo is the version of 3-D Secure. The bank may fall back to the first by itself. */
function challengeOf(answer: z.output<typeof finishAnswer>, version: string, TermUrl: string): BrowserStep | undefined {
  const { Status, ACSUrl: url, TdsServerTransId: threeDSServerTransID, AcsTransId: acsTransID, MD, PaReq } = answer;
  if (Status !== "3DS_CHECKING" || !url) return undefined;
  const step = { outcome: "needs-browser", step: "challenge" } as const;
  if (!acsTransID)
    return MD && PaReq ? { ...step, post: { url, fields: { MD, PaReq, TermUrl } }, memo: "1" } : undefined;
  const creq = encoded({
    ...{ threeDSServerTransID, acsTransID, challengeWindowSize: FULL_WINDOW },
    ...{ messageType: "CReq", messageVersion: version },
  });
  return { ...step, post: { url, fields: { creq } }, memo: version };
}

async function finish(client: Client, step: Paying, version: string): Promise<Result> {
  const { reference, browser, challengeReturnUrl, question } = step;
  const request = { PaymentId: reference, CardData: cardDataOf(client, step), IP: inFull(browser.address) };
  const reply = await client.post("FinishAuthorize", { ...request, DATA: browserDataOf(step) }, finishAnswer);
  if (!("body" in reply)) return { outcome: reply.outcome };
  return (
    challengeOf(reply.body, version, challengeReturnUrl) ?? afterAuthorisation(client, reference, reply.body, question)
  );
}

async function begin(client: Client, step: Paying): Promise<Result> {
  const request = { PaymentId: step.reference, CardData: cardDataOf(client, step) };
  const reply = await client.post("Check3dsVersion", request, versionAnswer);
  if (!("body" in reply)) return NOT_ASKED_TO_PAY;
  if (!isSuccess(reply.body)) return declineOf(reply.body.ErrorCode);
  const { Version: memo = "2.1.0", ThreeDSMethodURL: url, TdsServerTransID: threeDSServerTransID } = reply.body;
  if (!url) return finish(client, step, memo);
  const threeDSMethodData = encoded({ threeDSServerTransID, threeDSMethodNotificationURL: step.methodReturnUrl });
  return { outcome: "needs-browser", step: "method", post: { url, fields: { threeDSMethodData } }, memo };
}

/** Until the issuer's own word has reached the bank, this is refused and the payment stays as it is. It is then called again. */
async function submit(client: Client, { reference, memo, returned = {}, question }: Paying): Promise<Result> {
  const { MD = "", PaRes = "" } = returned;
  const reply = await (memo?.startsWith("1")
    ? client.postForm("Submit3DSAuthorization", { PaymentId: reference, MD, PaRes }, finishAnswer)
    : client.postForm("Submit3DSAuthorizationV2", { PaymentId: reference }, finishAnswer));
  return "body" in reply ? afterAuthorisation(client, reference, reply.body, question) : UNKNOWN;
}

export async function payWithCard(client: Client, given: CardStep, question: Question): Promise<Result> {
  const { reference } = given.invoice;
  if (!reference) return NOT_ASKED_TO_PAY;
  const step = { ...given, reference, question };
  if (step.stage === "begin") return begin(client, step);
  return step.stage === "after-method" ? finish(client, step, step.memo ?? "2.1.0") : submit(client, step);
}
