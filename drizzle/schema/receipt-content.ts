// What a fiscal receipt says. Orders, documents, links, schedules and the receipts themselves all store it.
// Our names for the values of the Federal Tax Service's formats of fiscal documents, version 1.2, each with its code there.

/** Tag 1055. */
export const TAX_SYSTEMS = {
  general: 1,
  "simplified-income": 2,
  "simplified-profit": 4,
  agricultural: 16,
  patent: 32,
} as const;

/** Tag 1199. A fraction is the rate for a prepayment. */
export const VAT_RATES = {
  ...{ none: 6, "0": 5, "5": 7, "7": 8, "10": 2, "20": 1, "22": 11 },
  ...{ "5/105": 9, "7/107": 10, "10/110": 4, "20/120": 3, "22/122": 12 },
} as const;

/** Tag 1214. */
export const PAYMENT_METHODS = {
  "full-prepayment": 1,
  prepayment: 2,
  advance: 3,
  "full-payment": 4,
  "partial-payment": 5,
  credit: 6,
  "credit-payment": 7,
} as const;

/** Tag 1212. A `markable` subject is subject to marking, but has no code on this receipt. With a `mark`, goods are 33 and excise goods 31. */
export const LINE_SUBJECTS = {
  ...{ goods: 1, "excise-goods": 2, work: 3, service: 4, "intellectual-property": 9 },
  ...{ payment: 10, "agent-fee": 11, other: 13, "markable-excise-goods": 30, "markable-goods": 32 },
} as const;

/** Tag 2108. */
export const UNITS = {
  ...{ piece: 0, gram: 10, kilogram: 11, tonne: 12, centimetre: 20, metre: 22, "square-metre": 32 },
  ...{ millilitre: 40, litre: 41, "cubic-metre": 42, "kilowatt-hour": 50, gigacalorie: 51 },
  ...{ day: 70, hour: 71, minute: 72, megabyte: 81, gigabyte: 82, other: 255 },
} as const;

/** Tag 1222, each a bit. */
export const AGENT_TYPES = {
  ...{ "bank-paying-agent": 1, "bank-paying-subagent": 2, "paying-agent": 4, "paying-subagent": 8 },
  ...{ attorney: 16, "commission-agent": 32, other: 64 },
} as const;

/** The tag, within 1163, that holds a code of this format. */
export const MARK_FORMATS = { gs1m: 1305, short: 1306, fur: 1307 } as const;

/** The code on one marked item. */
export interface Mark {
  code: string;
  format: keyof typeof MARK_FORMATS;
  /** Tag 1291: the part of a marked pack that is sold. */
  fraction?: { numerator: number; denominator: number };
  /** Tag 1260, such as the result of asking the marking system whether the item may be sold. */
  industry?: { federalId: string; date: string; number: string; value: string };
}

/** How the seller acts for a supplier. */
export interface LineAgent {
  type: keyof typeof AGENT_TYPES;
  /** Tags 1044, 1073 and 1074. */
  operation?: string;
  phones?: string[];
  receiverPhones?: string[];
  /** Tags 1026, 1005, 1016 and 1075. */
  transferOperator?: { name: string; address: string; inn: string; phones: string[] };
}

export interface ReceiptLine {
  name: string;
  /** A decimal with at most six places. */
  quantity: string;
  unit: keyof typeof UNITS;
  /** Both include VAT. */
  priceMinor: string;
  amountMinor: string;
  vat: keyof typeof VAT_RATES;
  method: keyof typeof PAYMENT_METHODS;
  subject: keyof typeof LINE_SUBJECTS;
  mark?: Mark;
  /** A line has both or neither. */
  agent?: LineAgent;
  supplier?: { name: string; inn: string; phones: string[] };
}

/** Who issues the receipt. */
export interface ReceiptSeller {
  /** The cash register, or the group of them, as the fiscal service knows it. */
  id: string;
  inn: string;
  taxSystem: keyof typeof TAX_SYSTEMS;
  /** Where the sale is made: the shop's web address. */
  place: string;
  /** Tag 1117, from which the buyer's copy comes. */
  email?: string;
  /** Of the register. Left out, it is Moscow's. */
  timeZone?: string;
}

export const RECEIPT_RULES = [
  ...["not-sold", "old-vat-rate", "prepayment-rate", "vat-under-patent"],
  ...["blank-name", "place-not-a-site", "no-receipt"],
] as const;

/** A rule of the law that a receipt breaks. */
export interface ReceiptFault {
  rule: (typeof RECEIPT_RULES)[number];
  /** The field of a request, or the terminal's setting. */
  path: string;
  message: string;
}

export interface CorrectionDetails {
  /** Tag 1173: the seller found the error, or the tax office ordered it put right. */
  basis: "self" | "order";
  /** Tag 1178: the day of the sale or refund that is corrected. */
  date: string;
  /** Tag 1179: the number of the tax office's order. */
  number?: string;
  /** Tag 1192: the fiscal sign of the wrong receipt. Left out where there was no receipt. */
  wrongSign?: string;
  /** It repeats the wrong receipt in the other direction. A second one then says what is right. */
  isReversal?: true;
}

/** The lines add up to the money that moves, less any fee that was added for the payer, plus what is prepaid or on credit. */
export interface ReceiptContent {
  seller: ReceiptSeller;
  /** The buyer's email address or phone number. Until there is a receipt it may be empty, and is then the payer's. */
  contact: string;
  /** Tags 1228 and 1227. */
  buyer?: { inn: string; name: string };
  /** Paid at a till, so tag 1125 is not set. */
  inPerson?: true;
  lines: ReceiptLine[];
  /** Its line is the terminal's default one, which fits any amount. */
  isDefault?: true;
  /** Tag 1215: the part of the total that was paid before. `offsets` are the prepaid lines that it uses up. */
  prepaidMinor?: string;
  offsets?: ReceiptLine[];
  /** Tag 1216: the part of the total that is still owed. */
  creditMinor?: string;
  correction?: CorrectionDetails;
  /** What it was let through with. */
  warnings?: ReceiptFault[];
}
