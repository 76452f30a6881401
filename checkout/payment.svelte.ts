import { type Component, tick, untrack } from "svelte";
import type {
  Answer,
  Boot,
  CardField,
  FailureReason,
  InvoiceView,
  PayerInput,
  PayRequest,
  Quote,
  QuoteRequest,
  Source,
  Step,
  View,
} from "../server/routes/checkout/contract.ts";
import { keepInAddress, sourceInAddress } from "./address.ts";
import { FIELD_ORDER } from "./card/check.ts";
import { Payer } from "./payer.svelte.ts";
import { call, describeBrowser } from "./server.ts";
import { type Shop, shopAround } from "./shop.ts";
import { type HeldAttempt, recallAttempt, rememberAttempt } from "./tab-memory.ts";
import { locale } from "./text/locale.svelte.ts";

/** How soon to ask the server again. A step that is not listed is final. */
const POLL_MS: Partial<Record<Step["name"], number>> = {
  method: 1000,
  processing: 1000,
  challenge: 1500,
  card: 4000,
  cvc: 4000,
};
const INVOICE_POLL_MS = 1500;
const CARD: Source = { name: "card", isRedirect: false, contact: {} };
const NEEDS_SEALED_CVC: Step["name"][] = ["method", "challenge", "processing"];
const WAITING: Step = { name: "processing", reversing: false };

/** Where a page with more to offer shows it: above the card's fields, above the button, and on the receipt. */
export interface Placed {
  payment: Payment;
  place: "choice" | "consent" | "receipt";
}

/** The page's state. The server decides every step; this only asks, and keeps asking until the order has ended. */
export class Payment {
  view: View;
  /** When the order expires, by this device's clock. */
  deadline = $state(0);
  /** The payer has asked for something, and the answer is not in yet. */
  busy = $state(false);
  offline = $state(false);
  /** The bank's frame has come back to us, so it has nothing more to show. */
  bankReturned = $state(false);
  /** The order was still to be paid when this page loaded. */
  readonly beganUnpaid: boolean;
  /** Kept in memory for another try, without the CVC. */
  typed = { number: "", expiry: "", holder: "", remember: false };
  /** The saved card that the payer picked. Empty for a new card, and unset until they pick. */
  chosenCardId: string | undefined = $state();
  /** Why pressing Pay did nothing: the fee was another, or the request was lost. */
  notice: "requoted" | "notSent" | undefined = $state();
  /** Pressing Pay did nothing, because the instalment offer on the page was no longer the server's. */
  isOfferChanged = $state(false);
  /** A try has begun whose failure the shop has not been told. */
  isTrying = false;

  /** Only the page with instalments has one. */
  declare readonly Extra?: Component<Placed>;
  readonly brand: Boot["brand"];
  readonly shop: Shop | undefined;
  readonly payer: Payer;
  readonly sources: Source[];
  source: Source;
  /** What the chosen source, if it is not a card, has given the payer to pay. */
  invoice: InvoiceView | undefined = $state.raw();

  /** The fee for the card in the form, or for the chosen source. */
  #ownQuote: Quote | undefined = $state();
  #acceptHeader: string;

  #held: HeldAttempt = recallAttempt();
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts calls, so that a slow answer cannot overwrite a newer one. */
  #latestCall = 0;

  constructor({ view, acceptHeader, brand, embedding, sources, contact, savesCard }: Boot) {
    this.typed.remember = savesCard;
    this.brand = brand;
    this.shop = shopAround(embedding);
    this.payer = new Payer(contact);
    this.sources = sources;
    this.source = $state.raw(sources.find(({ name }) => name === sourceInAddress()) ?? sources[0] ?? CARD);
    this.#acceptHeader = acceptHeader;
    const isResuming = view.step.name === "card" && this.#held.attemptKey !== undefined;
    this.view = $state.raw(isResuming ? { ...view, step: WAITING } : view);
    this.deadline = Date.now() + view.msLeft;
    // A payer who comes back from a source's page may have just paid there.
    this.beganUnpaid = view.step.name !== "paid" || sourceInAddress() !== null;
    if (view.step.name === "paid") keepInAddress("source", undefined);
    if (isResuming || (this.source.isRedirect && sourceInAddress())) void this.refresh(true);
    else this.#schedule();
  }

  get quote(): Quote | null {
    return (this.view.step.name === "card" && this.#ownQuote) || this.view.quote;
  }

  get total(): string {
    return this.quote?.total ?? this.view.amount;
  }

  /** What pressing the button does to the card. */
  get charge(): Pick<View, "amount" | "intent"> {
    return { amount: this.total, intent: this.view.intent };
  }

  /** Why the last try failed. */
  get failure(): FailureReason | undefined {
    const { step } = this.view;
    if (step.name !== "card") return undefined;
    return this.invoice && "failure" in this.invoice ? this.invoice.failure : step.failure;
  }

  get canLeave(): boolean {
    return this.shop ? this.shop.mode !== "inline" : this.view.returnUrl !== null;
  }

  leave(): void {
    if (!this.canLeave) return;
    if (this.shop) this.shop.tell({ sluice: "close" });
    else location.assign(this.view.returnUrl ?? "");
    // The shop's page may have moved on, and then nobody hears.
    if (this.shop?.mode === "window") window.close();
  }

  chooseSource(source: Source): void {
    this.source = source;
    this.invoice = undefined;
    this.payer.invalid = [];
    this.isTrying = false;
    keepInAddress("source", source.name);
    this.#startOver();
    // An answer that is on its way is about the source before.
    this.#latestCall++;
    this.#schedule();
  }

  async priceSource(): Promise<void> {
    const { source } = this;
    const quote = this.view.quote && (await call("quote", { source: source.name }));
    if (quote && source === this.source) this.#ownQuote = quote;
  }

  /** Asked again, it gives the same invoice and keeps the payer's latest details. Returns the invoice's link. */
  async openInvoice({
    isQuiet = false,
    offer,
  }: {
    isQuiet?: boolean;
    offer?: string;
  } = {}): Promise<string | undefined> {
    // An earlier invoice's failure is not this try's.
    if (this.failure) this.invoice = undefined;
    this.isTrying = true;
    const request = { source: this.source.name, offer, isEmbedded: !!this.shop, ...this.#payerInput() };
    const answer = await this.#ask(call("invoice", request));
    if (isQuiet) this.payer.mark(answer?.invalid ?? []);
    else this.#showRefusal(answer);
    return answer?.invoice && "payload" in answer.invoice ? answer.invoice.payload : undefined;
  }

  /** Sends a payout to this card. Returns the fields that the server refused. */
  async receive(number: string): Promise<CardField[]> {
    if (this.busy) return [];
    this.#startOver();
    return this.#showRefusal(await this.#act(call("payout", { number })));
  }

  /** Asks for the fee on a card. It returns a function that makes it drop the answer. */
  priceCard(card: QuoteRequest): () => void {
    let isWanted = true;
    if (untrack(() => this.view.quote)) {
      void call("quote", card).then((quote) => {
        if (isWanted) this.#ownQuote = quote;
      });
    }
    return () => {
      isWanted = false;
    };
  }

  async forgetCard(savedCardId: string): Promise<void> {
    if (!this.busy) await this.#ask(call("forget", { savedCardId }));
  }

  /** `isBack`: the payer may have just been at a bank's page, so the server asks the bank first. */
  async refresh(isBack = false): Promise<void> {
    const { name, isRedirect } = this.source;
    const request = name === "card" && !isRedirect ? this.#held : { source: name, isBack };
    if (!this.busy && this.#pollMs) await this.#ask(call("continue", request));
  }

  /** Returns the fields that the server refused. */
  async pay(card: PayRequest["card"], offer?: string): Promise<CardField[]> {
    if (this.busy) return [];
    this.#startOver();
    const attemptKey = crypto.getRandomValues(new Uint32Array(4)).join("-");
    this.#hold({ attemptKey });
    const browser = describeBrowser(this.#acceptHeader);
    return this.#showRefusal(
      await this.#act(call("card", { attemptKey, card, offer, browser, ...this.#payerInput() })),
    );
  }

  async confirmCvc(cvc: string): Promise<CardField[]> {
    if (this.busy) return [];
    return this.#showRefusal(await this.#act(call("continue", { attemptKey: this.#held.attemptKey, cvc })));
  }

  async cancel(): Promise<void> {
    if (this.busy) return;
    const view = (await this.#act(call("cancel", {})))?.view;
    // The shop hears how it ended before it is told to close.
    await tick();
    if (view?.step.name === "cancelled" || view?.step.name === "expired") this.leave();
  }

  useAnotherCard(): void {
    void this.#ask(call("continue", { attemptKey: this.#held.attemptKey, abandon: true }));
    this.#startOver();
  }

  onBankReturned(): void {
    this.bankReturned = this.view.step.name === "challenge";
    void this.refresh();
  }

  #payerInput(): PayerInput {
    return { contact: this.payer.contact, language: locale.language, agreedFee: this.quote?.fee };
  }

  /** Returns the card's share of the refused fields. */
  #showRefusal(answer: Answer | undefined): CardField[] {
    this.#ownQuote = answer?.requote ?? this.#ownQuote;
    this.notice = answer?.requote ? "requoted" : this.offline ? "notSent" : undefined;
    this.isOfferChanged = answer?.offerChanged === true;
    this.payer.refuse(answer?.invalid ?? []);
    return FIELD_ORDER.filter((field) => answer?.invalid?.includes(field));
  }

  #startOver(): void {
    this.#hold({});
    this.notice = undefined;
    this.view = { ...this.view, step: { name: "card" } };
  }

  async #act(request: Promise<Answer | undefined>): Promise<Answer | undefined> {
    this.busy = this.isTrying = true;
    const answer = await this.#ask(request);
    this.busy = false;
    return answer;
  }

  async #ask(request: Promise<Answer | undefined>): Promise<Answer | undefined> {
    const thisCall = ++this.#latestCall;
    clearTimeout(this.#timer);
    const answer = await request;
    if (thisCall !== this.#latestCall) return undefined;
    this.offline = answer === undefined;
    if (answer) this.#show(answer);
    this.#schedule();
    return answer;
  }

  #show({ view, sealedCvc, invoice }: Answer): void {
    this.invoice = invoice ?? this.invoice;
    if (view.step.name !== "card" || (invoice && "payload" in invoice)) {
      this.isTrying = true;
      this.notice = undefined;
    }
    if (view.step.name === "paid") keepInAddress("source", undefined);
    if (sealedCvc) this.#hold({ ...this.#held, sealedCvc });
    else if (this.#held.sealedCvc && !NEEDS_SEALED_CVC.includes(view.step.name))
      this.#hold({ attemptKey: this.#held.attemptKey });
    if (view.step.name !== "challenge") this.bankReturned = false;
    this.view = view;
    this.deadline = Date.now() + view.msLeft;
  }

  #hold(attempt: HeldAttempt): void {
    this.#held = attempt;
    rememberAttempt(attempt);
  }

  get #pollMs(): number | undefined {
    const { step, lateMoney } = this.view;
    return lateMoney === "possible" || (step.name === "card" && this.invoice) ? INVOICE_POLL_MS : POLL_MS[step.name];
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    const intervalMs = this.#pollMs;
    const untilExpiryMs = this.deadline - Date.now();
    if (!intervalMs) return;
    this.#timer = setTimeout(
      () => this.refresh(),
      untilExpiryMs > 0 ? Math.min(intervalMs, untilExpiryMs + 100) : 1000,
    );
  }
}
