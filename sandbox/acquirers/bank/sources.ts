export const SOURCE_NAMES = {
  sbp: "SBP",
  sberpay: "SberPay",
  "mobile-money": "Mobile money",
  "halyk-qr": "Halyk QR",
  elqr: "ELQR",
} as const;

export type Source = keyof typeof SOURCE_NAMES;

export const SOURCES = Object.keys(SOURCE_NAMES) as Source[];
