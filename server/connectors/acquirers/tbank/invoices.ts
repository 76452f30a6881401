// The payments that a payer completes at the bank. Each begins with `Init`, and they differ in what the payer is given next.
import type { AcquirerResult, InvoiceDesk, InvoiceQuery, InvoiceRequest } from "../../../core/payments/index.ts";
import { bankOrderId } from "../../../core/payments/index.ts";
import { after, DAY_MS, MINUTE_MS } from "../../../platform/clock.ts";
import type { BankReply } from "../bank-api/index.ts";
import { type Answer, qrAnswer, walletAnswer } from "./answers.ts";
import { type BeginClient, type Client, isSuccess, UNKNOWN } from "./client.ts";
import { declineOf, NOT_OFFERED } from "./codes.ts";
import { init, type Opened } from "./init.ts";
import { keptMembers } from "./members.ts";
import { toldIn } from "./notification.ts";
import { payWithCard } from "./own-card.ts";
import type { Method, TbankSettings } from "./settings.ts";
import { type Question, resultOf, stateOf, stateOfOrder, withdraw } from "./state.ts";

interface Way {
  presentation: InvoiceDesk["presentation"];
  fields?(request: InvoiceRequest): Record<string, unknown>;
  /** The link that the payer is given. Left out where the card is typed on our page. */
  linkOf?(client: Client, opened: Opened, request: InvoiceRequest): Promise<string | AcquirerResult>;
}

const MOSCOW_OFFSET_MS = 180 * MINUTE_MS;

/** The bank takes from a minute to 90 days by its own clock, so neither end is touched. */
function dueDateOf({ clock }: Client, { lifetimeMinutes }: InvoiceRequest): string {
  const lifetimeMs = Math.min(Math.max(lifetimeMinutes, 2) * MINUTE_MS, 89 * DAY_MS);
  const inMoscow = after(clock.now(), lifetimeMs + MOSCOW_OFFSET_MS);
  return `${inMoscow.toISOString().slice(0, 19)}+03:00`;
}

function linkIn<Body extends Answer>(
  reply: BankReply<Body>,
  pick: (body: Body) => string | undefined,
): string | AcquirerResult {
  if (!("body" in reply)) return UNKNOWN;
  return isSuccess(reply.body) ? (pick(reply.body) ?? UNKNOWN) : declineOf(reply.body.ErrorCode);
}

const cardFields = ({ storesCard, customerKey }: InvoiceRequest): Record<string, unknown> => ({
  CustomerKey: customerKey,
  Recurrent: storesCard && "Y",
  DATA: { OperationInitiatorType: storesCard ? "1" : "0" },
});

const OWN_CARD: Way = { presentation: "redirect", fields: cardFields };

const WAYS: Record<Method, Way> = {
  card: { ...OWN_CARD, linkOf: async (_, { pageUrl }) => pageUrl ?? NOT_OFFERED },
  sbp: {
    presentation: "qr",
    async linkOf(client, { reference }, { amountMinor }) {
      const PaymentId = Number.isSafeInteger(Number(reference)) ? Number(reference) : reference;
      const reply = await client.post("GetQr", { PaymentId, DataType: "PAYLOAD" }, qrAnswer);
      const isForSum = (link: string): boolean =>
        new URL(link).searchParams.getAll("sum").every((sum) => sum === String(amountMinor));
      return linkIn(reply, ({ Data }) => (Data && isForSum(Data) ? Data : undefined));
    },
  },
  tpay: {
    presentation: "redirect",
    fields: () => ({ DATA: { TinkoffPayWeb: "true" } }),
    async linkOf(client, { reference }) {
      const terminal = encodeURIComponent(client.settings.terminalKey);
      const status = await client.get(`TinkoffPay/terminals/${terminal}/status`, walletAnswer);
      const version = ("body" in status && status.body.Params?.Version) || "2.0";
      const reply = await client.get(`TinkoffPay/transactions/${reference}/versions/${version}/link`, walletAnswer);
      return linkIn(reply, ({ Params }) => Params?.RedirectUrl);
    },
  },
  sberpay: {
    presentation: "redirect",
    fields: () => ({ DATA: { SberPayWeb: "true", Device: "Desktop" } }),
    async linkOf(client, { reference }) {
      const reply = await client.get(`SberPay/transactions/${reference}/link`, walletAnswer);
      return linkIn(reply, ({ Params }) => Params?.RedirectUrl);
    },
  },
};

async function open(client: Client, way: Way, request: InvoiceRequest): Promise<AcquirerResult> {
  const { amountMinor, intent, returnUrl, language } = request;
  if (intent === "verification") return NOT_OFFERED;
  const fields = {
    ...{ SuccessURL: returnUrl, FailURL: returnUrl, RedirectDueDate: dueDateOf(client, request) },
    ...{ Language: language && (language.startsWith("ru") ? "ru" : "en"), ...way.fields?.(request) },
  };
  const orderId = bankOrderId(request);
  const opened = await init(client, { orderId, amountMinor, isHold: intent === "hold", terms: request, fields });
  if (opened.outcome !== "registered") return opened;
  const { reference, tookReceipt } = opened;
  if (!way.linkOf) return { outcome: "registered", reference, tookReceipt };
  const payload = await way.linkOf(client, opened, request);
  return typeof payload === "string" ? { outcome: "needs-payer", payload, reference, tookReceipt } : payload;
}

const questionOf = ({ intent, storesCard, customerKey, hint }: InvoiceQuery): Question => ({
  isHold: intent === "hold",
  tokenOwner: storesCard && customerKey,
  told: toldIn(hint),
});

function deskOf(begin: BeginClient, way: Way): InvoiceDesk {
  const asking = (conclude: typeof resultOf) => async (invoice: InvoiceQuery) => {
    const [client, { reference }] = [begin(), invoice];
    const state = await (reference ? stateOf(client, reference) : stateOfOrder(client, bankOrderId(invoice)));
    return conclude(client, state, { ...questionOf(invoice), isOnBankPage: way !== OWN_CARD });
  };
  return {
    presentation: way.presentation,
    needsContact: false,
    open: (request) => open(begin(), way, request),
    statusOf: asking(resultOf),
    withdraw: asking(withdraw),
  };
}

/** Each is there whatever `methods` says, so that an invoice is still asked about after its method is switched off. */
export function desksOf(begin: BeginClient, { cards }: TbankSettings): Record<Method, InvoiceDesk> {
  return {
    card:
      cards === "own"
        ? { ...deskOf(begin, OWN_CARD), payWithCard: (step) => payWithCard(begin(), step, questionOf(step.invoice)) }
        : deskOf(begin, WAYS.card),
    sbp: { ...deskOf(begin, WAYS.sbp), sbp: { members: keptMembers(begin) } },
    tpay: deskOf(begin, WAYS.tpay),
    sberpay: deskOf(begin, WAYS.sberpay),
  };
}
