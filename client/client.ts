import type * as Api from "./shapes.ts";
import { type CallOptions, type ClientOptions, createTransport } from "./transport.ts";

export interface List<Item> {
  data: Item[];
  nextCursor: string | null;
}

type Input<Name extends keyof Api.Inputs> = Api.Inputs[Name];
type Query<Name extends keyof Api.Queries> = Partial<Api.Queries[Name]>;

type Create<Name extends keyof Api.Inputs, Output> = (input: Input<Name>, options?: CallOptions) => Promise<Output>;
type Act<Name extends keyof Api.Inputs, Output> = (
  id: string,
  input: Input<Name>,
  options?: CallOptions,
) => Promise<Output>;
type ActOnAll<Name extends keyof Api.Inputs, Output> = (
  id: string,
  input?: Input<Name>,
  options?: CallOptions,
) => Promise<Output>;
type ById<Output> = (id: string) => Promise<Output>;
type Lister<Name extends keyof Api.Queries, Item> = (query?: Query<Name>) => Promise<List<Item>>;

export interface SluiceClient {
  payments: {
    create: Create<"createPayment", Api.PaymentInFull>;
    get: ById<Api.PaymentInFull>;
    list: Lister<"listPayments", Api.Payment>;
    capture: ActOnAll<"capturePayment", Api.PaymentInFull>;
    increment: Act<"incrementPayment", Api.PaymentInFull>;
    cancel: ActOnAll<"partOrAll", Api.PaymentInFull>;
    refund: ActOnAll<"createRefund", Api.Refund>;
    cancelRefund(refund: Pick<Api.Refund, "id" | "paymentId">): Promise<Api.Refund>;
    /** `number` is that of the capture among the payment's `transactions`. */
    cancelCapture(
      capture: { paymentId: string; number: string },
      input?: Input<"partOrAll">,
      options?: CallOptions,
    ): Promise<Api.PaymentInFull>;
    chargeAgain: Act<"chargeAgain", Api.PaymentInFull>;
    sbpCode: ById<Api.SbpCode>;
    /** Where each seller stands in a split payment. */
    shares: ById<Api.Shares>;
    release: ActOnAll<"releaseShares", Api.Shares>;
  };
  refunds: {
    get: ById<Api.Refund>;
    list: Lister<"listRefunds", Api.Refund>;
  };
  /** Of the payments that a risk rule has held. Each id is a payment's. */
  reviews: {
    list: Lister<"listReviews", Api.Payment>;
    approve: ById<Api.PaymentInFull>;
    reject: ById<Api.PaymentInFull>;
  };
  cashLinks: {
    create(): Promise<Api.CashLink>;
    get: ById<Api.CashLink>;
    activate: Act<"activateCashLink", Api.PaymentInFull>;
    deactivate: ById<Api.CashLink>;
  };
  payouts: {
    create: Create<"createPayout", Api.Payout>;
    get: ById<Api.Payout>;
    list: Lister<"listPayouts", Api.Payout>;
    cancel: ById<Api.Payout>;
  };
  paymentLinks: {
    create: Create<"createPaymentLink", Api.PaymentLink>;
    get: ById<Api.PaymentLink>;
    list: Lister<"listPaymentLinks", Api.PaymentLink>;
    deactivate: ById<Api.PaymentLink>;
  };
  customers: {
    create: Create<"createCustomer", Api.Customer>;
    get: ById<Api.Customer>;
    list: Lister<"listCustomers", Api.Customer>;
    update: Act<"updateCustomer", Api.Customer>;
    createPortalLink: ActOnAll<"createPortalLink", Api.PortalLink>;
    delete: ById<{ deleted: true }>;
  };
  erasures: { create: Create<"createErasure", Api.Erasure> };
  mandates: {
    get: ById<Api.Mandate>;
    list: Lister<"listMandates", Api.Mandate>;
    charge: Act<"chargeMandate", Api.PaymentInFull>;
    cancel: ById<Api.Mandate>;
  };
  updaterRegistrations: {
    create: Create<"createUpdaterRegistration", Api.UpdaterRegistration>;
    list(): Promise<List<Api.UpdaterRegistration>>;
    cancel: ById<Api.UpdaterRegistration>;
  };
  accountUpdates: {
    create: Create<"createAccountUpdate", Api.AccountUpdate>;
    get: ById<Api.AccountUpdate>;
    list: Lister<"listAccountUpdates", Api.AccountUpdate>;
    records(id: string, query?: Query<"listAccountUpdateRecords">): Promise<List<Api.AccountUpdateRecord>>;
    file: ById<Api.AccountUpdateFile>;
  };
  instalmentPlans: {
    offers(query: Api.Queries["listOffers"]): Promise<{ data: Api.InstalmentOffer[] }>;
    get: ById<Api.InstalmentPlan>;
    list: Lister<"listPlans", Api.InstalmentPlan>;
    repay: ActOnAll<"repayPlan", Api.InstalmentPlan>;
    refund: ActOnAll<"refundPlan", Api.InstalmentPlan>;
    changeMandate: Act<"movePlan", Api.InstalmentPlan>;
    cancel: ById<Api.InstalmentPlan>;
  };
  plans: {
    create: Create<"createSubscriptionPlan", Api.SubscriptionPlan>;
    get: ById<Api.SubscriptionPlan>;
    list: Lister<"listSubscriptionPlans", Api.SubscriptionPlan>;
    update: Act<"updateSubscriptionPlan", Api.SubscriptionPlan>;
  };
  subscriptions: {
    /** Its first argument is the mandate's id. */
    create: Act<"createSubscription", Api.Subscription>;
    get: ById<Api.Subscription>;
    list: Lister<"listSubscriptions", Api.Subscription>;
    change: Act<"changeSubscription", Api.Subscription>;
    preview: Act<"changeSubscription", Api.SubscriptionPreview>;
    createPortalLink: ActOnAll<"createPortalLink", Api.PortalLink>;
    pause: ById<Api.Subscription>;
    resume: ById<Api.Subscription>;
    cancel: ById<Api.Subscription>;
    cancelAtPeriodEnd: ById<Api.Subscription>;
    history(id: string, query?: Query<"listSubscriptionHistory">): Promise<List<Api.SubscriptionHistoryEntry>>;
  };
  disputes: {
    get: ById<Api.DisputeInFull>;
    list: Lister<"listDisputes", Api.Dispute>;
    addEvidence: Act<"addEvidence", Api.Evidence>;
    answer: Act<"answerDispute", Api.DisputeInFull>;
    sendMessage: Act<"sendDisputeMessage", Api.DisputeInFull>;
  };
  fiscalReceipts: {
    get: ById<Api.FiscalReceipt>;
    list: Lister<"listFiscalReceipts", Api.FiscalReceipt>;
    resubmit: ActOnAll<"resubmitFiscalReceipt", Api.FiscalReceipt>;
    correct: ActOnAll<"correctFiscalReceipt", Api.FiscalReceipt>;
    /** These three take a payment's id. */
    makeMissing: Act<"createMissingReceipt", Api.FiscalReceipt>;
    closePrepayment: ActOnAll<"createClosingReceipt", Api.FiscalReceipt>;
    linesOf: ById<Api.PaymentLines>;
    listPrepayments: Lister<"listPrepayments", Api.Prepayment>;
  };
  sellers: {
    create: Create<"createSeller", Api.Seller>;
    get: ById<Api.Seller>;
    list: Lister<"listSellers", Api.Seller>;
    update: Act<"updateSeller", Api.Seller>;
    createCardLink: ActOnAll<"createCardLink", Api.CardLink>;
    balance: ById<Api.Balance>;
    balanceTransactions(id: string, query?: Query<"listBalanceTransactions">): Promise<List<Api.BalanceTransaction>>;
    statement(id: string, period: Input<"getSellerStatement">): Promise<Api.SellerStatement>;
  };
  transfers: {
    create: Create<"createTransfer", Api.Transfer>;
    get: ById<Api.Transfer>;
    list: Lister<"listTransfers", Api.Transfer>;
    reverse: ActOnAll<"reverseTransfer", Api.Transfer>;
  };
  bankPayouts: {
    create: Create<"createBankPayout", Api.BankPayout>;
    get: ById<Api.BankPayout>;
    list: Lister<"listBankPayouts", Api.BankPayout>;
  };
  savedCards: {
    list(query: { userId: string } | { customerId: string }): Promise<List<Api.SavedCard>>;
    delete: ById<{ deleted: true }>;
  };
  events: { get: ById<Api.Event>; list: Lister<"listEvents", Api.Event>; resend: ById<Api.Event> };
  webhookEndpoints: {
    create: Create<"createWebhookEndpoint", Api.WebhookEndpointWithSecret>;
    get: ById<Api.WebhookEndpoint>;
    list: Lister<"listWebhookEndpoints", Api.WebhookEndpoint>;
    update: Act<"updateWebhookEndpoint", Api.WebhookEndpoint>;
    rotateSecret: ActOnAll<"rotateWebhookSecret", Api.WebhookEndpointWithSecret>;
    disable: ById<Api.WebhookEndpoint>;
    enable: ById<Api.WebhookEndpoint>;
    delete: ById<{ deleted: true }>;
    sendTest: ById<Api.Event>;
    tries(id: string, query?: Query<"listWebhookTries">): Promise<List<Api.WebhookTry>>;
  };
  apiKeys: {
    /** If its first answer is lost and the call is retried, `secret` is null: revoke that key and make another. */
    create: Create<"createApiKey", Api.ApiKeyWithSecret>;
    get: ById<Api.ApiKey>;
    list: Lister<"listApiKeys", Api.ApiKey>;
    revoke: ById<Api.ApiKey>;
  };
  /** These need a test key, or a sandbox. */
  test: {
    pay: Act<"payTestPayment", Api.PaymentInFull>;
    advance: ActOnAll<"advanceTestClock", Api.AdvancedSubscription>;
  };
  balanceTransactions: { list: Lister<"listBalanceTransactions", Api.BalanceTransaction> };
  balance(): Promise<Api.Balance>;
  previewFee(query: Api.Queries["previewFee"]): Promise<Api.FeePreview>;
}

export function createClient(options: ClientOptions): SluiceClient {
  const send = createTransport(options);
  const at = (path: string, id: string): string => path.replace(":id", encodeURIComponent(id));
  const list =
    (path: string) =>
    <Output>(query?: object) =>
      send<Output>("GET", path, query);
  const get =
    (path: string) =>
    <Output>(id: string) =>
      send<Output>("GET", at(path, id));
  const create =
    (path: string) =>
    <Output>(input: object, call?: CallOptions) =>
      send<Output>("POST", path, input, call);
  const act =
    (path: string) =>
    <Output>(id: string, input?: object, call?: CallOptions) =>
      send<Output>("POST", at(path, id), input, call);
  return {
    payments: {
      create: create("/payments"),
      get: get("/payments/:id"),
      list: list("/payments"),
      capture: act("/payments/:id/capture"),
      increment: act("/payments/:id/increment"),
      cancel: act("/payments/:id/cancel"),
      refund: act("/payments/:id/refunds"),
      cancelRefund: ({ id, paymentId }) => act(`${at("/payments/:id", paymentId)}/refunds/:id/cancel`)(id),
      cancelCapture: ({ paymentId, number }, input, call) =>
        act(`${at("/payments/:id", paymentId)}/captures/:id/cancel`)(number, input, call),
      chargeAgain: act("/payments/:id/charges"),
      sbpCode: act("/payments/:id/sbp"),
      shares: get("/payments/:id/shares"),
      release: act("/payments/:id/release"),
    },
    refunds: { get: get("/refunds/:id"), list: list("/refunds") },
    reviews: { list: list("/reviews"), approve: act("/payments/:id/approve"), reject: act("/payments/:id/reject") },
    cashLinks: {
      create: () => send("POST", "/cash-links"),
      get: get("/cash-links/:id"),
      activate: act("/cash-links/:id/activate"),
      deactivate: act("/cash-links/:id/deactivate"),
    },
    payouts: {
      create: create("/payouts"),
      get: get("/payouts/:id"),
      list: list("/payouts"),
      cancel: act("/payouts/:id/cancel"),
    },
    paymentLinks: {
      create: create("/payment-links"),
      get: get("/payment-links/:id"),
      list: list("/payment-links"),
      deactivate: act("/payment-links/:id/deactivate"),
    },
    customers: {
      create: create("/customers"),
      get: get("/customers/:id"),
      list: list("/customers"),
      update: act("/customers/:id"),
      createPortalLink: act("/customers/:id/portal-links"),
      delete: (id) => send("DELETE", at("/customers/:id", id)),
    },
    erasures: { create: create("/erasures") },
    mandates: {
      get: get("/mandates/:id"),
      list: list("/mandates"),
      charge: act("/mandates/:id/charges"),
      cancel: act("/mandates/:id/cancel"),
    },
    updaterRegistrations: {
      create: create("/updater-registrations"),
      list: list("/updater-registrations"),
      cancel: act("/updater-registrations/:id/cancel"),
    },
    accountUpdates: {
      create: create("/account-updates"),
      get: get("/account-updates/:id"),
      list: list("/account-updates"),
      records: (id, query) => send("GET", at("/account-updates/:id/records", id), query),
      file: get("/account-updates/:id/file"),
    },
    instalmentPlans: {
      offers: list("/instalment-offers"),
      get: get("/instalment-plans/:id"),
      list: list("/instalment-plans"),
      repay: act("/instalment-plans/:id/repayments"),
      refund: act("/instalment-plans/:id/refunds"),
      changeMandate: act("/instalment-plans/:id/mandate"),
      cancel: act("/instalment-plans/:id/cancel"),
    },
    plans: { create: create("/plans"), get: get("/plans/:id"), list: list("/plans"), update: act("/plans/:id") },
    subscriptions: {
      create: act("/mandates/:id/subscriptions"),
      get: get("/subscriptions/:id"),
      list: list("/subscriptions"),
      change: act("/subscriptions/:id"),
      preview: act("/subscriptions/:id/preview"),
      createPortalLink: act("/subscriptions/:id/portal-links"),
      pause: act("/subscriptions/:id/pause"),
      resume: act("/subscriptions/:id/resume"),
      cancel: act("/subscriptions/:id/cancel"),
      cancelAtPeriodEnd: (id) => send("POST", at("/subscriptions/:id/cancel", id), { atPeriodEnd: true }),
      history: (id, query) => send("GET", at("/subscriptions/:id/history", id), query),
    },
    disputes: {
      get: get("/disputes/:id"),
      list: list("/disputes"),
      addEvidence: act("/disputes/:id/evidence"),
      answer: act("/disputes/:id/answer"),
      sendMessage: act("/disputes/:id/messages"),
    },
    fiscalReceipts: {
      get: get("/fiscal-receipts/:id"),
      list: list("/fiscal-receipts"),
      resubmit: act("/fiscal-receipts/:id/resubmit"),
      correct: act("/fiscal-receipts/:id/corrections"),
      makeMissing: act("/payments/:id/missing-receipts"),
      closePrepayment: act("/payments/:id/closing-receipts"),
      linesOf: get("/payments/:id/receipt-lines"),
      listPrepayments: list("/prepayments"),
    },
    sellers: {
      create: create("/sellers"),
      get: get("/sellers/:id"),
      list: list("/sellers"),
      update: act("/sellers/:id"),
      createCardLink: act("/sellers/:id/card-links"),
      balance: get("/sellers/:id/balance"),
      balanceTransactions: (id, query) => send("GET", at("/sellers/:id/balance-transactions", id), query),
      statement: (id, period) => send("GET", at("/sellers/:id/statement", id), period),
    },
    transfers: {
      create: create("/transfers"),
      get: get("/transfers/:id"),
      list: list("/transfers"),
      reverse: act("/transfers/:id/reversals"),
    },
    bankPayouts: { create: create("/bank-payouts"), get: get("/bank-payouts/:id"), list: list("/bank-payouts") },
    savedCards: { list: list("/saved-cards"), delete: (id) => send("DELETE", at("/saved-cards/:id", id)) },
    events: { get: get("/events/:id"), list: list("/events"), resend: act("/events/:id/resend") },
    webhookEndpoints: {
      create: create("/webhook-endpoints"),
      get: get("/webhook-endpoints/:id"),
      list: list("/webhook-endpoints"),
      update: act("/webhook-endpoints/:id"),
      rotateSecret: act("/webhook-endpoints/:id/rotate-secret"),
      disable: act("/webhook-endpoints/:id/disable"),
      enable: act("/webhook-endpoints/:id/enable"),
      delete: (id) => send("DELETE", at("/webhook-endpoints/:id", id)),
      sendTest: act("/webhook-endpoints/:id/test"),
      tries: (id, query) => send("GET", at("/webhook-endpoints/:id/tries", id), query),
    },
    apiKeys: {
      create: create("/api-keys"),
      get: get("/api-keys/:id"),
      list: list("/api-keys"),
      revoke: act("/api-keys/:id/revoke"),
    },
    test: { pay: act("/test/payments/:id/pay"), advance: act("/test/subscriptions/:id/advance") },
    balanceTransactions: { list: list("/balance-transactions") },
    balance: list("/balance"),
    previewFee: list("/fees"),
  };
}
