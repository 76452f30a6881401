export { bookablePayment, bookOnPayment, type PaymentBooking } from "./payments.ts";
export { bookFeePayment, bookFromBank, expectedTransfers } from "./receipts.ts";
export { type BookingResult, type Entered, latestBookings } from "./store.ts";
