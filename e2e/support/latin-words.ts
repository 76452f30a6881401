/** Names that Russian writes in Latin letters too, and what the demo's parties, its issuer and its provider wrote in them. */
const ALLOWED = [
  ...["Sluice", "English", "Visa", "Mastercard", "3-D Secure", "Pay-logic", "Chronopay", "SberPay", "Excel", "cookie"],
  ...["ЮKassa", "shopId", "Stripe"],
  ...["The cardholder did not get the goods", "Demo agent", "at its own banks", "demo-agent", "provider.demo", "demo"],
  ...["provider-receipt", "BANKCARD", "sandbox", "kiosk", "Halyk", "T-Pay", "CHECKOUT_URL", "checkoutUrl"],
  ...["Demo shop", "Coffee beans, 1 kg", "Ceramic dripper", "Gift card", "Hand grinder", "Filter papers"],
  ...["Anna's Pottery", "Boris's Books"],
];
/** Quoted names, a key's last four characters, addresses, emails, ids, file names, and abbreviations such as RRN. */
const NOT_WORDS =
  /«[^»]*»|\S*…[\w-]{4}(?![\w-])|(^|\s)\/\S+|\S+:\/\/\S+|\S+@\S+|\S*\d\S*|\S+\.(csv|xml|txt|pdf)\b|\b[A-Z]{2,6}\b/g;

/** The English that a reader of a Russian page sees. What stands in `code` or `pre` is meant for a program. */
export async function latinWordsOn(page) {
  const texts = await page.evaluate(() => {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const found = [];
    while (walker.nextNode())
      if (!walker.currentNode.parentElement.closest("code, pre, noscript, textarea, [translate=no]"))
        found.push(walker.currentNode.textContent);
    return [...found, ...[...document.querySelectorAll("[aria-label]")].map((each) => each.ariaLabel)];
  });
  const left = texts.map((text) =>
    ALLOWED.reduce((rest, name) => rest.replaceAll(name, ""), text).replace(NOT_WORDS, ""),
  );
  return [...new Set(left.flatMap((text) => text.match(/[A-Za-z][A-Za-z_.\-/ ]*[A-Za-z]/g) ?? []))];
}
