import { z } from "zod";
import { wholeNumber } from "../../../platform/text.ts";

/** How many days to wait after each soft decline. Card schemes fine those who ask much more often than this allows. */
export const retryDays = z.array(wholeNumber(1, 30)).max(8, "must list at most 8 waits").default([1, 2, 4]);
