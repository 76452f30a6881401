// Stripe, through its own SDK and its hosted Checkout page.
import { randomBytes } from "node:crypto";
import {
  type Acquirer,
  type AcquirerRequest,
  type AcquirerResult,
  type Capabilities,
  CODES,
  isFirstAuthorisation,
} from "../../../core/payments/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ASKED_OPERATIONS, accountOf, type BankHttp } from "../bank-api/index.ts";
import { sendCharge, statusOfCharge } from "./charges.ts";
import { type Client, clientOf, isMissing, readIntent } from "./client.ts";
import { endHold, endsHold, statusOfHold } from "./holds.ts";
import { sendRefund, statusOfRefund } from "./refunds.ts";
import { checkoutDesk } from "./sessions.ts";
import type { StripeSettings } from "./settings.ts";
import { standingOf } from "./standing.ts";
import { readWebhook } from "./webhooks.ts";

export { type StripeSettings, stripeSecretKey, stripeSettings, stripeWebhookSecret } from "./settings.ts";

const NO_PAYMENT = { outcome: "declined", responseCode: CODES.invalidTransaction, isCertain: true } as const;

/** Visa ends such a hold after 4 days and 18 hours. */
const HOLD_DAYS_WITHOUT_PAYER = { visa: 4 };

function capabilitiesOf({ currencies = [], holdDays }: StripeSettings): Capabilities {
  return {
    methods: ["card"],
    currencies,
    operations: { ...ASKED_OPERATIONS, verification: "ask" },
    cards: { entry: "acquirer", threeDs: "acquirer" },
    keepsPayments: { holdDays, holdDaysWithoutPayer: HOLD_DAYS_WITHOUT_PAYER, releasesInPart: false },
  };
}

async function send(client: Client, request: AcquirerRequest): Promise<AcquirerResult> {
  if (isFirstAuthorisation(request.document)) return sendCharge(client, request);
  const intent = request.original?.issuerReference;
  return intent ? (endsHold(request) ? endHold : sendRefund)(client, intent, request) : NO_PAYMENT;
}

async function statusOf(client: Client, request: AcquirerRequest): Promise<AcquirerResult> {
  if (isFirstAuthorisation(request.document)) return statusOfCharge(client, request);
  const intent = request.original?.issuerReference;
  return intent ? (endsHold(request) ? statusOfHold : statusOfRefund)(client, intent, request) : NO_PAYMENT;
}

/** Only a key that Stripe accepts is told that a payment does not exist. */
async function check(client: Client): Promise<string | undefined> {
  const reply = await readIntent(client, `pi_${randomBytes(12).toString("hex")}`);
  return "body" in reply || isMissing(reply) ? undefined : reply.cause;
}

export function openStripe({ clock }: Pick<Platform, "clock">, http: BankHttp, settings: StripeSettings): Acquirer {
  const newClient = (notAfter?: Date): Client => clientOf(http, settings, notAfter);
  return {
    ...accountOf(settings),
    capabilities: capabilitiesOf(settings),
    invoices: { card: checkoutDesk(clock, newClient) },
    send: (request) => send(newClient(request.notAfter), request),
    statusOf: (request) => statusOf(newClient(), request),
    standingOf: (reference) => standingOf(newClient(), reference),
    check: () => check(newClient()),
    callbacks: {
      read: (message) => readWebhook(newClient(), settings.webhookSecret, message, clock.now()),
      answer: "OK",
    },
  };
}
