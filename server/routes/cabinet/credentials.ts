import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { StoredParty, StoredTerminal } from "../../core/admin/index.ts";
import { type ProtocolSettings, revokeKeysOfTerminal, terminalsOf } from "../../core/merchants/index.ts";
import { after, HOUR_MS } from "../../platform/clock.ts";
import { plainWords, problemsOf } from "../../platform/files/json-file.ts";
import { wholeNumber } from "../../platform/text.ts";
import { isOverlapping } from "../http/overlap.ts";
import { API_SETTINGS, type Failure, fail, invalid } from "../v1/index.ts";
import { hideLogins, restoreLogins } from "./address-logins.ts";
import type { Credential, Entry, Schema, TerminalPage } from "./contract.ts";
import {
  editParty,
  entry,
  invalidFields,
  isFailure,
  narrowed,
  only,
  overlaid,
  overlaidIfFresh,
  schemaOf,
  shownIn,
} from "./forms.ts";
import { ISSUERS, type Issuer } from "./issuing.ts";
import { type PartyContext, partyRoute, type Route } from "./route.ts";
import { versionOf } from "./versions.ts";

interface Protocol {
  block: ProtocolSettings;
  issuer: Issuer;
  /** Of what this user may set. */
  schema: Schema;
  /** Whether it has a setting that this user could not make again. */
  isRestricted(stored: Entry): boolean;
}

/** These hold secrets of the party's own, or of an earlier rotation, so only a parties file sets them. */
const NEVER_SHOWN = ["previous", "previousWebhookSecret", "notifyAuth"];
/** No form offers these. They are kept as they are. */
const WITHOUT_FORM = ["webhookEvents"];

function protocolsFor({ deps, party, login }: PartyContext<unknown>): Protocol[] {
  return deps.protocolSettings.flatMap((block) => {
    const issuer = ISSUERS[block.name];
    if (!issuer || (block.owner === "agent") !== party.isAgent) return [];
    const [whole, hidden] = [
      schemaOf(block.stored),
      [...NEVER_SHOWN, ...WITHOUT_FORM, ...(block.secrets ?? []), ...Object.keys(issuer.identity(party))],
    ];
    const maySet = (name: string): boolean =>
      login.user.role === "operator" ? !hidden.includes(name) : issuer.ownerFields.includes(name);
    const others = Object.entries(
      narrowed(whole.items ?? whole, (name) => !maySet(name) && !hidden.includes(name)).properties ?? {},
    );
    const isRestricted = (stored: Entry): boolean =>
      others.some(([name, field]) => !isDeepStrictEqual(stored[name] ?? field.default, field.default));
    return { block, issuer, schema: narrowed(whole.items ?? whole, maySet), isRestricted };
  });
}

const settingsIn = ({ protocols }: StoredTerminal, { block }: Protocol): Entry[] =>
  [protocols[block.name] ?? []].flat() as Entry[];

export function credentialsOf(
  context: PartyContext<unknown>,
  terminal: StoredTerminal,
): Pick<TerminalPage, "credentials" | "offers"> {
  const [{ deps, party }, protocols] = [context, protocolsFor(context)];
  const present = ({ block, issuer, schema }: Protocol, stored: Entry): Credential => ({
    ...{ protocol: block.name, point: issuer.isList && Number(stored.point), schema },
    value: hideLogins(shownIn(schema, stored)),
    version: versionOf(shownIn(schema, stored)),
    facts: {
      ...Object.fromEntries(Object.keys(issuer.identity(party)).map((name) => [name, String(stored[name])])),
      ...(issuer.requestPath && { requestUrl: deps.publicUrl + issuer.requestPath }),
      ...(issuer.ourKey?.(stored) && { ourKey: deps.publicUrl + issuer.ourKey(stored) }),
    },
    overlapUntil: isOverlapping(stored, deps.clock.now()) ? (stored.previous as { until: string }).until : null,
  });
  return {
    credentials: protocols.flatMap((protocol) =>
      settingsIn(terminal, protocol).map((stored) => present(protocol, stored)),
    ),
    offers: protocols.map((protocol) => ({
      ...{ protocol: protocol.block.name, schema: protocol.schema, keyKinds: protocol.issuer.keyKinds },
      canAdd: protocol.issuer.isList ?? settingsIn(terminal, protocol).length === 0,
    })),
  };
}

const protocolOf = (context: PartyContext<unknown>): Protocol | undefined =>
  protocolsFor(context).find(({ block }) => block.name === context.params.protocol);

/** `change` gets the block that the request names, if it is there, and returns what takes its place: nothing to remove it. */
function editProtocolSettings(
  context: PartyContext<{ point?: number }>,
  protocol: Protocol,
  change: (stored: Entry | undefined) => Entry | Failure | undefined,
) {
  const { block, issuer } = protocol;
  function edit({ terminals }: StoredParty) {
    const terminal = terminals.find(({ number }) => number === context.params.number);
    if (!terminal) return fail("not_found");
    const before = settingsIn(terminal, protocol);
    const stored = before.find(({ point }) => !issuer.isList || point === context.input.point);
    const changed = change(stored);
    if (isFailure(changed)) return changed;
    const all = (stored ? before.map((each) => (each === stored ? changed : each)) : [...before, changed]).filter(
      Boolean,
    );
    const others = only(terminal.protocols, (name) => name !== block.name);
    return {
      terminal: {
        ...terminal,
        protocols: all.length > 0 ? { ...others, [block.name]: issuer.isList ? all : all[0] } : others,
      },
    };
  }
  return editParty(context, edit, /^\w+\[0\]\.(terminals\[0\]\.)?\w+(\[\d+\])?\.?/);
}

const keyChoice = { keyKind: z.string().max(20).optional(), publicKey: z.string().max(10_000).optional() };

/** New secrets, put through the block's own schema, which checks them and hashes those that are only ever compared. */
async function issue(
  context: PartyContext<{ keyKind?: string; publicKey?: string }>,
  { block, issuer }: Protocol,
  rest: Entry,
) {
  const { keyKind = issuer.keyKinds[0] ?? "", publicKey } = context.input;
  if (keyKind && !issuer.keyKinds.includes(keyKind))
    return invalid("keyKind", `must be one of ${issuer.keyKinds.join(", ")}`);
  const { fields, secrets } = await issuer.issue({
    party: context.party,
    now: context.deps.clock.now(),
    keyKind,
    publicKey,
  });
  const given = { ...rest, ...fields };
  const parsed = await block.input.safeParseAsync(issuer.isList ? [given] : given, { error: plainWords });
  if (parsed.success) return { secrets, stored: [parsed.data].flat()[0] as Entry };
  const problems = problemsOf(parsed.error).map(({ path, message }) => ({
    path: path.replace(/^\[0\]\.?/, ""),
    message,
  }));
  return invalidFields(
    problems.map((problem) => (problem.path in fields ? { ...problem, path: "publicKey" } : problem)),
  );
}

const point = wholeNumber(1, 2 ** 31 - 1).optional();
const unlogged = ["publicKey"];
const RETYPE_LOGIN = "names another server, so its login must be typed again";

function credentialRoute<Input extends { point?: number }>(
  step: string,
  action: string,
  input: z.ZodType<Input>,
  run: (context: PartyContext<Input>, protocol: Protocol) => Promise<unknown>,
): Route {
  return partyRoute("manage", {
    ...{ at: `POST /terminals/:number/:protocol/${step}`, action, input, unlogged },
    async run(context) {
      const protocol = protocolOf(context);
      return protocol ? run(context, protocol) : fail("not_found");
    },
  });
}

/** A terminal's named keys stop with its API credentials. This keeps new credentials from bringing them back. */
async function revokeNamedKeys({ deps, party, params }: PartyContext<unknown>): Promise<void> {
  const terminal = (await terminalsOf(deps, party.partyId)).find(({ number }) => number === params.number);
  if (terminal) await revokeKeysOfTerminal(deps, terminal);
}

export const CREDENTIAL_ROUTES: Route[] = [
  credentialRoute(
    "issue",
    "issue credentials",
    z.strictObject({ point: z.undefined().optional(), value: entry, ...keyChoice }),
    async (context, protocol) => {
      const fields = overlaid(protocol.issuer.identity(context.party), context.input.value, protocol.schema);
      const made = isFailure(fields) ? fields : await issue(context, protocol, fields);
      if (isFailure(made)) return made;
      const result = await editProtocolSettings(context, protocol, (stored) =>
        stored ? fail("forbidden", "It has these credentials already; rotate them instead") : made.stored,
      );
      return isFailure(result) ? result : { secrets: made.secrets };
    },
  ),
  credentialRoute(
    "change",
    "change credentials' settings",
    z.strictObject({ point, value: entry }),
    (context, protocol) =>
      editProtocolSettings(context, protocol, (stored) => {
        if (!stored) return fail("not_found");
        const { fields, lost } = restoreLogins(context.input.value, stored);
        if (lost.length > 0) return invalidFields(lost.map((path) => ({ path, message: RETYPE_LOGIN })));
        return overlaidIfFresh(context, stored, fields, protocol.schema);
      }),
  ),
  credentialRoute(
    "rotate",
    "rotate credentials",
    z.strictObject({ point, overlapHours: wholeNumber(0, 168), ...keyChoice }),
    async (context, protocol) => {
      const [{ deps, party, input }, { identity, required }] = [context, protocol.issuer];
      const names = protocol.block.secrets ?? [];
      const made = await issue(context, protocol, { ...identity(party), ...required });
      if (isFailure(made)) return made;
      const secretsOf = (block: Entry): Entry => only(block, (name) => names.includes(name));
      const until = after(deps.clock.now(), input.overlapHours * HOUR_MS).toISOString();
      const result = await editProtocolSettings(context, protocol, (stored) => {
        if (!stored) return fail("not_found");
        const kept = only(stored, (name) => !names.includes(name) && !name.startsWith("previous"));
        return {
          ...kept,
          ...secretsOf(made.stored),
          ...(input.overlapHours > 0 && { previous: { ...secretsOf(stored), until } }),
        };
      });
      return isFailure(result) ? result : { secrets: made.secrets };
    },
  ),
  credentialRoute("end-overlap", "end overlap", z.strictObject({ point }), (context, protocol) =>
    editProtocolSettings(context, protocol, (stored) =>
      stored ? only(stored, (name) => !name.startsWith("previous")) : fail("not_found"),
    ),
  ),
  credentialRoute("revoke", "revoke credentials", z.strictObject({ point }), async (context, protocol) => {
    const result = await editProtocolSettings(context, protocol, (stored) => {
      if (!stored) return fail("not_found");
      // Issuing them again would be a way round the operator's settings.
      return protocol.isRestricted(stored)
        ? fail(
            "forbidden",
            "The operator has settings on these credentials. Rotate them with no overlap, or ask the operator",
          )
        : undefined;
    });
    if (!isFailure(result) && protocol.block.name === API_SETTINGS.name) await revokeNamedKeys(context);
    return result;
  }),
];
