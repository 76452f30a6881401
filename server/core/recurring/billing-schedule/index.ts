export { chargeSeries } from "./charge.ts";
export { runSeries, withSeries } from "./scheduler.ts";
export {
  BUSY,
  type Change,
  type ScheduleNotifyingDeps,
  type ScheduleWebhookFormat,
  type SeriesDeps,
  type SeriesKind,
  type Standing,
} from "./series.ts";
export { changeSeries, MANDATE_GUARD, notifyOfSchedule, requireLiveMandate, wakeSchedule } from "./store.ts";
export { afterFailure, chargeTimeOn, NO_TRIES } from "./times.ts";
