export {
  type AccountDeps,
  type AccountEvent,
  type AccountWebhookFormat,
  notifyAccount,
  type SellerChange,
} from "./account-events.ts";
export { answerTo } from "./answers.ts";
export {
  type Channel,
  type InlineImage,
  type Mail,
  type Mailer,
  mailChannel,
  retryForADay,
  type SentParts,
  type SmsSender,
  smsChannel,
  type Verdict,
} from "./channel.ts";
export { encryptNotice } from "./encrypted.ts";
export { ENDPOINT_CHANNEL, endpointIdOf, senderOf, TEST_EVENT } from "./endpoints.ts";
export { endpointNotice, enqueue, type Notice, smsNotice } from "./enqueue.ts";
export { findNotification, listNotifications, type Notification, resend, totalTriesOf } from "./history.ts";
export { NO_OUTBOX, type Outbox, startOutbox } from "./outbox.ts";
export { forgetOldNotifications } from "./retention.ts";
export { sendTestEvent } from "./test-event.ts";
export { listTries, type WebhookTry } from "./tries.ts";
