import type { RowKey } from "../../../platform/ids.ts";
import type { PushPaymentDeps } from "../push-payments/index.ts";
import type { DirectoryServer } from "../three-ds/index.ts";

export interface AttemptDeps extends PushPaymentDeps {
  directoryServers: readonly DirectoryServer[];
  threeDsUrls(attempt: RowKey): { notificationUrl: string; resultsUrl: string };
}
