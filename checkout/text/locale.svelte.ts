import type { FailureReason, Language } from "../../server/routes/checkout/contract.ts";
import { keepInAddress } from "../address.ts";
import { en, type Texts } from "./en.ts";
import { ru } from "./ru.ts";

class Locale {
  language: Language = $state("ru");
  isPayout = $state(false);
  #base = $derived(this.language === "ru" ? ru : en);
  text: Texts = $derived(this.isPayout ? { ...this.#base, ...this.#base.payout } : this.#base);
  other: Language = $derived(this.language === "ru" ? "en" : "ru");

  switchLanguage(): void {
    this.language = this.other;
    document.documentElement.lang = this.language;
    keepInAddress("lang", this.language);
  }

  /** A source that an operator added goes by the name in their settings. */
  sourceName(source: string): string {
    return Object.entries(this.text.sources).find(([name]) => name === source)?.[1] ?? source;
  }

  /** Most texts speak of a payment by card, so a payout and the other sources have plainer ones. */
  failure(reason: FailureReason, source: string): string {
    if (this.isPayout) return this.text.payoutDeclined;
    const fitsAnySource = ["refused", "returned", "merchant-unavailable", "too-many-attempts"].includes(reason);
    return source === "card" || fitsAnySource ? this.text.failures[reason] : this.text.sourceUnavailable;
  }

  /** For an order that takes no other try. A failure's text gives the cause in its first sentence, and advice after it. */
  causeOf(reason: FailureReason): string {
    return this.text.failures[reason].replace(/(?<=\.) .*/, "");
  }

  /** The amount is formatted from its text, with exactly the decimals that it came with. */
  money(amount: string, currency: string): string {
    const decimals = amount.split(".")[1]?.length ?? 0;
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    const format = new Intl.NumberFormat(this.language, {
      style: "currency",
      currency,
      currencyDisplay: "narrowSymbol",
      ...digits,
    });
    return format.format(amount as `${number}`);
  }

  dateTime(iso: string): string {
    return new Date(iso).toLocaleString(this.language === "ru" ? "ru" : "en-GB", {
      dateStyle: "medium",
      timeStyle: "short",
    });
  }
}

export const locale = new Locale();
