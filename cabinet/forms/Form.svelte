<script lang="ts">
import { type Snippet, tick, untrack } from "svelte";
import type { Entry, Problem } from "../../server/routes/cabinet/contract.ts";
import Facts from "../parts/Facts.svelte";
import { post, problemOf, Refusal, reloaded } from "../server.svelte.ts";
import { labelOf } from "../text/labels.ts";
import { t } from "../text/locale.svelte.ts";
import { messageOf, titleOf } from "../text/problems.ts";
import { type Change, dialog, tell } from "./ask.svelte.ts";
import Fields from "./Fields.svelte";
import { forgetKey, keyFor } from "./keys.ts";
import Steps from "./Steps.svelte";
import { errorsWithin, warningsIn } from "./values.ts";

interface Props {
  change: Change;
  value?: Entry;
  isLocked?: boolean;
  /** Fields that the page draws itself. They show the errors of `problem` that lie within `fieldsAt`. */
  fields?: Snippet;
  fieldsAt?: string;
  problem?: Problem;
  onDone?(answer: Entry): void;
  /** Returns true if it has dealt with the refusal itself. */
  onRefused?(problem: Problem): boolean;
  /** The request may or may not have been carried out. */
  onUnknown?(): void;
  /** More buttons. */
  children?: Snippet;
}

let {
  change,
  value = $bindable(untrack(() => change.value) ?? {}),
  isLocked,
  fields,
  fieldsAt,
  problem = $bindable(),
  onDone,
  onRefused,
  onUnknown,
  children,
}: Props = $props();

// It belongs to the values that the form opened with, so a page that loads again must not renew it.
let version = untrack(() => change.version);
let isBusy = $state(false);
let element: HTMLFormElement | undefined = $state();

const errors = $derived(problem?.errors ?? []);
const placed = $derived([
  ...Object.keys(change.schema?.properties ?? {}).flatMap((name) => errorsWithin(errors, name)),
  ...(fieldsAt ? errorsWithin(errors, fieldsAt) : []),
  ...(change.editor ? errors.filter(({ path }) => path.includes(`${change.editedField ?? "lines"}[`)) : []),
]);

function setValue(next: unknown): void {
  value = (next ?? {}) as Entry;
}

async function submit(event: SubmitEvent): Promise<void> {
  event.preventDefault();
  if (isBusy) return;
  // The dialog may close while the request is on its way.
  const sent = change;
  const { path, body, headers, done } = sent;
  [isBusy, problem] = [true, undefined];
  try {
    const conditions = {
      "idempotency-key": keyFor(sent),
      ...(version && { "if-match": `"${version}"` }),
      ...headers?.(value),
    };
    const answer = await post<Entry>(path, body ? body(value) : value, conditions);
    if (version && typeof answer.version === "string") version = answer.version;
    if (sent.secretName && answer.secret) answer.secrets = [{ name: sent.secretName, value: answer.secret }];
    forgetKey(sent);
    const told = done?.(answer, value);
    // A form that is opened next must have the new version, or the user's own change would refuse it.
    if (version) await reloaded();
    if (!answer.secrets) tell(typeof told === "string" ? told : t("Done", "Готово"));
    dialog.warnings = warningsIn(answer);
    onDone?.(answer);
  } catch (error) {
    if (error instanceof Refusal && error.isFinal) forgetKey(sent);
    else onUnknown?.();
    if (!onRefused?.(problemOf(error))) problem = problemOf(error);
    await tick();
    element?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  } finally {
    isBusy = false;
  }
}
</script>

<form class="stack" novalidate onsubmit={submit} bind:this={element}>
  {#if change.subject}
    <p><a href={change.subject.href} target="_blank" rel="noopener">{change.subject.name}</a></p>
  {/if}
  {#if change.explain}
    <p class="muted">{change.explain}</p>
  {/if}
  {#if change.facts}
    <Facts facts={change.facts} />
  {/if}
  {@render fields?.()}
  {#if change.editor}
    <change.editor
      {value}
      {errors}
      change={(next) => {
        value = next;
      }}
    />
  {/if}
  {#if change.schema}
    <fieldset class="stack" disabled={isLocked}>
      {#if change.steps}
        <Steps steps={change.steps} schema={change.schema} path="" {value} {errors} change={setValue} />
      {:else}
        <Fields schema={change.schema} path="" {value} {errors} change={setValue} />
      {/if}
    </fieldset>
  {/if}
  {#if problem}
    <div class="alert" role="alert">
      <p>{titleOf(problem)}{problem.detail && !problem.errors ? `: ${messageOf(problem.detail)}` : ""}</p>
      {#each errors.filter((error) => !placed.includes(error)) as { path, message }}
        <p>
          {labelOf(path.replace(/^(receipt|cashRegister)\./, "").replace(/^splits\[.*/, "splits"))} {messageOf(message)}
        </p>
      {/each}
      {#if problem.code === "changed_meanwhile"}
        <p>
          <button type="button" class="small" onclick={() => location.reload()}>
            {t("Load the latest, and start again", "Загрузить актуальные данные и начать заново")}
          </button>
        </p>
      {/if}
    </div>
  {/if}
  {#if !isLocked}
    <p class="row">
      <button type="submit" class="primary" class:danger={change.isDangerous} aria-busy={isBusy}>
        {change.label}{isBusy ? "…" : ""}
      </button>
      {@render children?.()}
    </p>
  {/if}
</form>

<style>
fieldset {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
}
</style>
