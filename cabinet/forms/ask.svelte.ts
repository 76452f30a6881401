import type { Component } from "svelte";
import type { Entry, Schema } from "../../server/routes/cabinet/contract.ts";
import { problemOf } from "../server.svelte.ts";
import { titleOf } from "../text/problems.ts";
import type { Errors } from "./values.ts";

export interface EditorProps {
  value: Entry;
  errors: Errors;
  change(value: Entry): void;
}

/** A titled part of a long form. */
export interface Step {
  title: string;
  help: string;
  fields: string[];
  /** A field that is an object, whose own fields are laid out here. */
  group?: string;
}

/** A change that a user may make: its form, and where that is posted. */
export interface Change {
  label: string;
  /** The dialog's heading, where the label alone would not say what is changed. */
  title?: string;
  path: string;
  /** What it is done to. Its page opens in another tab, so the form stays. */
  subject?: { name: string; href: string };
  explain?: string;
  /** What the user is to check before agreeing. */
  facts?: [title: string, value: string | null | undefined][];
  schema?: Schema;
  /** The fields that matter, in order. The schema's others are folded away. */
  steps?: Step[];
  /** Shows a receipt's `lines`, and the errors of each, above the schema's fields. */
  editor?: Component<EditorProps>;
  /** The field that the editor has in place of `lines`. */
  editedField?: string;
  value?: Entry;
  /** Of the stored thing that `value` is a copy of. The change is refused if that has changed since. */
  version?: string;
  isDangerous?: boolean;
  /** The label of the answer's `secret`, which is then shown once. */
  secretName?: string;
  /** May throw a `Refusal`. */
  body?(value: Entry): unknown;
  headers?(value: Entry): Record<string, string>;
  /** If it returns a text, the user is told that in place of "Done". */
  done?(answer: Entry, sent: Entry): unknown;
}

/** The dialog stands outside the page, so what it shows outlives the button that opened it. */
export const dialog: { change?: Change; told: string; warnings: Errors } = $state({ told: "", warnings: [] });

export function ask(change: Change): void {
  dialog.change = change;
}

const TOLD_MS = 6000;
let timer: ReturnType<typeof setTimeout> | undefined;

export function tell(text: string): void {
  dialog.told = text;
  clearTimeout(timer);
  timer = setTimeout(() => Object.assign(dialog, { told: "" }), TOLD_MS);
}

/** For a form that needs more from the server before it opens. */
export function askAfter(prepare: () => Promise<Change>): void {
  prepare().then(ask, (error: unknown) => tell(titleOf(problemOf(error))));
}
