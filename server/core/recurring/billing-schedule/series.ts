import type {
  InstalmentPlan,
  instalmentPlans,
  PayerSubscription,
  payerSubscriptions,
} from "../../../../drizzle/schema/index.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Notice } from "../../events/index.ts";
import type { Terminal } from "../../merchants/index.ts";
import type { AcquiringDeps, Order, OrderDeps } from "../../payments/index.ts";
import type { Mandate } from "../mandates/index.ts";

/** Anything that charges a mandate on dates. */
export type Series = InstalmentPlan | PayerSubscription;
export type SeriesTable = typeof instalmentPlans | typeof payerSubscriptions;

export type EventName =
  "created" | "paid" | "overdue" | "changed" | "defaulted" | "stopped" | "completed" | "cancelled" | "closed";

export interface SeriesEvent {
  name: EventName;
  terminal: Terminal;
  /** As it stands after the change. */
  series: Series;
  today: string;
}

export type ScheduleWebhookFormat = (event: SeriesEvent) => Notice | undefined;

export interface ScheduleNotifyingDeps extends OrderDeps {
  scheduleWebhookFormats: readonly ScheduleWebhookFormat[];
}

export interface SeriesDeps extends AcquiringDeps, ScheduleNotifyingDeps {}

/** A series with what was read after it. Its version guards whatever is decided from these. */
export interface Standing<Row extends Series> {
  row: Row;
  terminal: Terminal;
  mandate: Mandate;
}

export interface Change<Row extends Series> {
  row: Row;
  events: EventName[];
}

/** Money of the series is with the issuer, so nothing more may be charged or worked out yet. */
export const BUSY = "busy";

export type Due = Pick<Order, "amountMinor"> & Partial<Pick<Order, "id" | "planFeeMinor" | "receipt">>;

/** What the scheduler asks of plans and of subscriptions. */
export interface SeriesKind<Row extends Series> {
  table: SeriesTable;
  find(deps: SeriesDeps, key: RowKey): Promise<Row | undefined>;
  /** What to charge at `nextChargeAt`. */
  due(row: Row, terminal: Terminal): Due;
  /** Enters the result of its charge, whose order has ended. */
  charged(deps: SeriesDeps, standing: Standing<Row>, order: Order): Change<Row>;
  /** Enters whatever has happened around it, such as the end of its mandate. Nothing if it is up to date. */
  review(deps: SeriesDeps, standing: Standing<Row>): Promise<Change<Row> | typeof BUSY | undefined>;
}
