const PRICES = { minAmount: "1000", maxAmount: "500000" };

/** The demo merchant's. Only a payment that asks for instalments is shown them. */
export const DEMO_SCHEMES = [
  { code: "free", tenors: [4], merchantFee: { percent: "3" }, ...PRICES },
  { code: "credit", percent: "24", tenors: [6, 12], ...PRICES },
  { code: "later", method: "flat-fee", percent: "5", tenors: [3], deferredMonths: 1, ...PRICES },
];
