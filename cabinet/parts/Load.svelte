<script lang="ts" generics="Answer">
import type { Snippet } from "svelte";
import type { Problem } from "../../server/routes/cabinet/contract.ts";
import { changes, get, problemOf } from "../server.svelte.ts";
import { t } from "../text/locale.svelte.ts";
import Failed from "./Failed.svelte";

interface Props {
  path: string;
  /** Whether the answer is about to change by itself. It is then asked for again. */
  isMoving?(answer: Answer): boolean;
  children: Snippet<[Answer]>;
}

let { path, isMoving, children }: Props = $props();

const AGAIN_MS = 2000;
const MAX_TIMES_AGAIN = 60;

let loaded: { path: string; answer?: Answer; problem?: Problem } | undefined = $state.raw();
const wanted = $derived(path);

let doubtsSeen = changes.doubts;

$effect(() => {
  const [asked] = [wanted, changes.count];
  if (changes.doubts > doubtsSeen) loaded = undefined;
  doubtsSeen = changes.doubts;
  let isCurrent = true;
  async function load(times: number): Promise<void> {
    const result: typeof loaded = await get<Answer>(asked).then(
      (answer) => ({ path: asked, answer }),
      (error: unknown) => ({ path: asked, problem: problemOf(error) }),
    );
    if (!isCurrent) return;
    loaded = result;
    if (result.answer && times < MAX_TIMES_AGAIN && isMoving?.(result.answer))
      setTimeout(() => isCurrent && load(times + 1), AGAIN_MS);
  }
  void load(0);
  return () => {
    isCurrent = false;
  };
});

function retry(): void {
  loaded = undefined;
  changes.count += 1;
}
</script>

{#if loaded?.path !== path}
  <div class="loading" role="status">{t("Loading…", "Загрузка…")}</div>
{:else if loaded.problem}
  <Failed problem={loaded.problem} {retry} />
{:else if loaded.answer}
  {@render children(loaded.answer)}
{/if}

<style>
.loading {
  padding: 48px 0;
  color: var(--muted);
  text-align: center;
  /* Most answers come sooner than this, and then nothing flickers. */
  animation: wait 200ms step-end;
}

@keyframes wait {
  from {
    visibility: hidden;
  }
}
</style>
