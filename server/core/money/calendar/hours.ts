/** `time` is `hh:mm:ss`. Hours that end before they begin run through midnight. */
export const isWithinHours = ({ from, to }: { from: string; to: string }, time: string): boolean =>
  from < to ? time >= from && time < to : time >= from || time < to;
