export { chargeSeries } from "./charge.ts";
export { runSeries, withSeries } from "./scheduler.ts";
export {
  type AnnouncingDeps,
  BUSY,
  type Change,
  type SeriesAnnouncer,
  type SeriesDeps,
  type SeriesKind,
  type Standing,
} from "./series.ts";
export { announceSeries, changeSeries, MANDATE_GUARD, requireLiveMandate, wakeSchedule } from "./store.ts";
export { afterFailure, chargeTimeOn, NO_TRIES } from "./times.ts";
