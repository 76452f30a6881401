// A change keeps its Idempotency-Key for as long as its result is unknown, even if its dialog is closed and opened again or the
// page is reloaded. Once the page shows that something has changed, the form opens with other values, and is another change.
import type { Change } from "./ask.svelte.ts";

const nameOf = ({ path, value }: Change): string => `unanswered ${path} ${JSON.stringify(value?.amount ?? null)}`;

export function keyFor(change: Change): string {
  const key = sessionStorage.getItem(nameOf(change)) ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
  sessionStorage.setItem(nameOf(change), key);
  return key;
}

export const forgetKey = (change: Change): void => sessionStorage.removeItem(nameOf(change));
