<script lang="ts">
import LeaveButton from "../parts/LeaveButton.svelte";
import Outcome from "../parts/Outcome.svelte";
import type { Payment } from "../payment.svelte.ts";
import { locale } from "../text/locale.svelte.ts";

const { payment, title }: { payment: Payment; title: string } = $props();

const note = $derived.by(() => {
  const { step, lateMoney } = payment.view;
  if (lateMoney) return locale.text.lateMoney[lateMoney];
  const failure = step.name === "failed" ? step.failure : undefined;
  return failure ? `${locale.causeOf(failure)} ${locale.text.closedNote}` : locale.text.closedNote;
});
</script>

<Outcome kind="ended" {title} {note} />
<LeaveButton {payment} />
