export type Habit = { decline: string } | "silent" | "late";

/** What a real host may do, and a simple one never does. A test card has its own, and a fault gives them to every card. */
export const QUIRKS = [
  "refuse-captures",
  "refuse-reversals",
  /** It refuses to reverse a refund or a payout. */
  "final-credits",
  /** It is silent, answers some reversals with "not found", and then approves. Such a credit is final too. */
  "slow-credits",
  "slow-debits",
  "answer-twice",
  /** It declines a request, and at once approves it after all. */
  "change-answer",
] as const;
export type Quirk = (typeof QUIRKS)[number];

/** What an issuer may do with a card after it has issued it. */
export const CARD_EVENTS = [
  "replaced",
  "renewed",
  "closed",
  "stopped",
  "unlisted",
  "withheld",
  "contact-holder",
] as const;
export type CardEvent = (typeof CARD_EVENTS)[number];

export interface TestCard {
  number: string;
  description: string;
  /** What the directory server and the ACS do. Frictionless if left out. */
  authentication?: "challenge" | "late-result" | "silent-method" | "not-enrolled" | "A" | "N" | "R" | "U" | "error";
  /** The last version of 3-D Secure that its ACS has, if that is not 2.2.0. */
  lastVersion?: "2.1.0";
  /** What the ARes asks the payer to be shown. */
  cardholderInfo?: string;
  /** What the issuer does with a sale, a preauthorisation or a verification. It approves if left out. */
  issuer?: Habit;
  /** What it does instead when the merchant acts without the cardholder, increments included. */
  merchantInitiated?: Habit;
  refund?: Habit;
  /** If left out, a payout is approved, and answered as a sale would be: at once, late or never. */
  payout?: Habit;
  quirks?: readonly Quirk[];
  event?: CardEvent;
  successor?: string;
}

export const CHALLENGE_CODE = "123456";
export const CHARGED_BACK_CARD = "4000000000000705";
export const REISSUED_EXPIRY = "2045-12";

/** Any other valid number behaves like the first. */
export const TEST_CARDS: readonly TestCard[] = [
  { number: "4111111111111111", description: "Visa, approved with no challenge" },
  { number: "5555555555554444", description: "Mastercard, approved with no challenge" },
  { number: "2200000000000004", description: "Mir, approved with no challenge" },
  { number: "2204000000000000006", description: "Mir with 19 digits, approved with no challenge" },
  { number: "4000000000000101", description: "Visa, approved after a challenge", authentication: "challenge" },
  { number: "2200000000000103", description: "Mir, approved after a challenge", authentication: "challenge" },
  { number: "4000000000000200", description: "Authentication rejected (R)", authentication: "R" },
  { number: "4000000000000218", description: "Not authenticated (N)", authentication: "N" },
  {
    number: "4000000000000226",
    description: "Not authenticated (N), with a message from the bank",
    authentication: "N",
    cardholderInfo: "Online payments are off for this card. Turn them on in the app: Cards > Limits & security.",
  },
  { number: "4000000000000309", description: "Authentication attempted (A), approved", authentication: "A" },
  {
    number: "4000000000000408",
    description: "Not enrolled: the terminal's policy decides",
    authentication: "not-enrolled",
  },
  {
    number: "4000000000000416",
    description: "Authentication unavailable (U): the policy decides",
    authentication: "U",
  },
  { number: "4000000000000424", description: "Directory server error: the policy decides", authentication: "error" },
  {
    number: "4000000000000507",
    description: "The 3DS Method never returns, then approved",
    authentication: "silent-method",
  },
  { number: "4000000000000606", description: "The challenge's result comes 3 s late", authentication: "late-result" },
  {
    number: "4000000000000804",
    description: "Only 3-D Secure 2.1.0, approved with no challenge",
    lastVersion: "2.1.0",
  },
  {
    number: "4000000000000812",
    description: "Only 3-D Secure 2.1.0, approved after a challenge",
    authentication: "challenge",
    lastVersion: "2.1.0",
  },
  { number: CHARGED_BACK_CARD, description: "Approved, and charged back once its day has closed" },
  {
    number: "4000000000005100",
    description: "Declined: insufficient funds (51); payouts are declined too (57)",
    issuer: { decline: "51" },
    payout: { decline: "57" },
  },
  {
    number: "4000000000005118",
    description: "Approved; merchant-initiated payments are declined (51)",
    merchantInitiated: { decline: "51" },
  },
  {
    number: "4000000000005126",
    description: "Approved; merchant-initiated payments are declined as stolen (43)",
    merchantInitiated: { decline: "43" },
  },
  { number: "4000000000005134", description: "Approved; refunds are declined (57)", refund: { decline: "57" } },
  { number: "4000000000005142", description: "Approved; captures are refused (12)", quirks: ["refuse-captures"] },
  { number: "4000000000005159", description: "Approved; reversals are refused (12)", quirks: ["refuse-reversals"] },
  { number: "4000000000009102", description: "The issuer approves and never answers", issuer: "silent" },
  { number: "4000000000009110", description: "The issuer answers after the time-out", issuer: "late" },
  {
    number: "4000000000009128",
    description: "Approved; merchant-initiated payments are approved and never answered",
    merchantInitiated: "silent",
  },
  {
    number: "4000000000009136",
    description: "Approved; refunds and payouts are approved, never answered, and cannot be reversed",
    refund: "silent",
    payout: "silent",
    quirks: ["final-credits"],
  },
  {
    number: "4000000000009144",
    description: "Approved; a refund or a payout is not found by four reversals (25), and is then approved",
    quirks: ["slow-credits"],
  },
  {
    number: "4000000000009151",
    description: "A payment is not found by three reversals (25), and is then approved",
    quirks: ["slow-debits"],
  },
  { number: "4000000000009169", description: "Approved, and every answer comes twice", quirks: ["answer-twice"] },
  { number: "4000000000009177", description: "Declined (05), and then approved after all", quirks: ["change-answer"] },
  {
    number: "4000000000006009",
    description: "Approved; then replaced, so merchant-initiated payments need the account updater (A)",
    event: "replaced",
    successor: "4000000000006108",
  },
  { number: "4000000000006017", description: "Approved; then renewed, with a new expiry (E)", event: "renewed" },
  { number: "4000000000006025", description: "Approved; then closed (C)", event: "closed" },
  {
    number: "4000000000006033",
    description: "Approved; then its holder stops recurring payments (S)",
    event: "stopped",
  },
  { number: "4000000000006041", description: "Approved; unknown to the account updater (U)", event: "unlisted" },
  { number: "4000000000006058", description: "Approved; the account updater rejects inquiries (J)", event: "withheld" },
  {
    number: "4000000000006066",
    description: "Approved; the account updater says to contact its holder (Q)",
    event: "contact-holder",
  },
  { number: "2200700000000009", description: "On-us, with a balance and limits" },
  { number: "2200700000000017", description: "On-us, declined (05) while the core banking host is down" },
  { number: "2200700000000025", description: "On-us, with a blocked contract (62)" },
  { number: "2200700000000033", description: "On-us, on the card stop list (41)" },
];

const BY_NUMBER = new Map(TEST_CARDS.map((card) => [card.number, card]));

export function testCard(number: string): TestCard {
  return BY_NUMBER.get(number) ?? { number, description: "" };
}

export const maskOf = (number: string): string =>
  number.slice(0, 6) + number.slice(-4).padStart(number.length - 6, "*");
