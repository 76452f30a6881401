import { z } from "zod";
import {
  createUser,
  emailText,
  findUser,
  hashUserPassword,
  hasTotp,
  listChanges,
  listUsers,
  resetUser,
  type User as StoredUser,
  setAccess,
  temporaryPassword,
} from "../../core/admin/index.ts";
import { livePartyOf } from "../../platform/test-party.ts";
import { plainText } from "../../platform/text.ts";
import { type Failure, fail, invalid } from "../v1/index.ts";
import type { Issued, LoggedChange, User } from "./contract.ts";
import { presentOwner } from "./owner.ts";
import { mailPasswordLink, type PasswordLetter } from "./password-mail.ts";
import {
  type Context,
  cursorLike,
  idIn,
  listOf,
  PAGE_SIZE,
  type PartyContext,
  partyRoute,
  type Route,
  route,
  UUID,
} from "./route.ts";
import { onSeller } from "./seller-present.ts";
import { isStale, versionOf } from "./versions.ts";

type Either<Input> = Context<Input> & Partial<PartyContext<Input>>;

const accessOf = ({ role, isActive }: StoredUser) => ({ role, isActive });

const present = (user: StoredUser): User => ({
  id: user.id,
  email: user.email,
  role: user.role,
  isActive: user.isActive,
  hasTotp: hasTotp(user),
  version: versionOf(accessOf(user)),
});

const byMail = z.boolean().default(false);

/** The user has just been given this temporary password. It is shown only if no link was asked for, or the letter did not go. */
async function handOver(
  { deps, login, input }: Context<{ byMail: boolean }>,
  id: string,
  letter: PasswordLetter,
  password: string,
): Promise<Issued | { mailedTo: string }> {
  const user = input.byMail && (await findUser(deps, { id }));
  if (user && (await mailPasswordLink(deps, user, letter, login.user.email))) return { mailedTo: user.email };
  return { secrets: [{ name: "temporaryPassword", value: password }] };
}

/** Nobody changes themselves here, so nobody can lock themselves out, or skip the check of their own password. */
async function colleague({ deps, login, party, params, note }: Either<unknown>): Promise<StoredUser | Failure> {
  const user = await findUser(deps, { id: idIn(params.id) });
  if (!user || user.ofParty !== (party?.partyId ?? null)) return fail("not_found");
  note(user.email);
  return user.id === login.user.id ? fail("forbidden", "Somebody else must change your own access") : user;
}

const paged = z.strictObject({ cursor: plainText(254).optional() });

const usersOf = async (
  { deps, input }: Context<z.output<typeof paged>>,
  whose: Pick<StoredUser, "ofParty" | "ofSeller">,
) => listOf(await listUsers(deps, whose, PAGE_SIZE, input.cursor), present);

async function invite(
  context: Context<{ email: string; byMail: boolean }>,
  access: Pick<StoredUser, "role" | "ofParty" | "ofSeller">,
): Promise<unknown> {
  const [password, { email }] = [temporaryPassword(), context.input];
  const given = { ...access, email, isPasswordTemporary: true };
  const user = await createUser(context.deps, given, await hashUserPassword(password));
  return user ? handOver(context, user.id, "invitation", password) : invalid("email", "belongs to another user");
}

/** The same routes serve a party's users and the operators. They also change and reset the logins of the party's sellers. */
function routesFor(role: z.ZodType<StoredUser["role"]>, make: typeof route): Route[] {
  const ofParty = (context: Either<unknown>): number | null => context.party?.partyId ?? null;
  return [
    make("operator", {
      at: "GET /users",
      input: paged,
      run: (context) => usersOf(context, { ofParty: ofParty(context), ofSeller: null }),
    }),
    make("operator", {
      at: "POST /users",
      action: "create user",
      input: z.strictObject({ email: emailText, role, byMail }),
      run: (context) => invite(context, { role: context.input.role, ofParty: ofParty(context), ofSeller: null }),
    }),
    make("operator", {
      at: "POST /users/:id",
      action: "change user",
      input: z.strictObject({ role: role.optional(), isActive: z.boolean() }),
      async run(context) {
        const user = await colleague(context);
        if ("problem" in user) return user;
        if (user.ofSeller && context.input.role) return invalid("role", "cannot be changed for a seller's login");
        const access = { role: context.input.role ?? user.role, isActive: context.input.isActive };
        const isSet = !isStale(context, accessOf(user)) && (await setAccess(context.deps, user, access));
        return isSet ? {} : fail("changed_meanwhile");
      },
    }),
    make("operator", {
      at: "POST /users/:id/reset",
      action: "reset user",
      input: z.strictObject({ byMail }),
      async run(context) {
        const [user, password] = [await colleague(context), temporaryPassword()];
        if ("problem" in user) return user;
        await resetUser(context.deps, user, password, true);
        return handOver(context, user.id, "reset", password);
      },
    }),
    make("operator", {
      at: "GET /changes",
      input: z.strictObject({ cursor: cursorLike(UUID) }),
      async run(context) {
        const page = await listChanges(context.deps, ofParty(context) ?? undefined, PAGE_SIZE, context.input.cursor);
        return listOf(
          page,
          async ({ createdAt, outcomeOf, ...row }): Promise<LoggedChange> => ({
            ...row,
            at: createdAt.toISOString(),
            party: await presentOwner(context.deps, livePartyOf(row.partyId)),
          }),
        );
      },
    }),
  ];
}

export const USER_ROUTES: Route[] = [
  ...routesFor(z.literal("operator"), route),
  ...routesFor(
    z.enum(["owner", "finance", "read-only"], 'must be "owner", "finance" or "read-only"'),
    (_, definition) => partyRoute("manage", definition),
  ),
  partyRoute("manage", {
    at: "GET /sellers/:id/users",
    input: paged,
    run: onSeller((context, { partyId, id }) => usersOf(context, { ofParty: partyId, ofSeller: id })),
  }),
  partyRoute("manage", {
    at: "POST /sellers/:id/users",
    action: "create seller's login",
    input: z.strictObject({ email: emailText, byMail }),
    run: onSeller((context, { partyId, id }) => invite(context, { role: "seller", ofParty: partyId, ofSeller: id })),
  }),
];
