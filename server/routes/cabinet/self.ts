import { deleteCookie, setCookie } from "hono/cookie";
import { z } from "zod";
import {
  beginTotp,
  confirmPassword,
  confirmTotp,
  findUser,
  hasTotp,
  type Login,
  logChange,
  passwordText,
  setOwnPassword,
  signIn,
  signOut,
  type User,
} from "../../core/admin/index.ts";
import { HOUSE } from "../../core/ledger/index.ts";
import { contractOf, institutionsOf } from "../../core/merchants/index.ts";
import { loadSeller } from "../../core/payments/index.ts";
import { isSandbox } from "../../platform/platform.ts";
import { plainText } from "../../platform/text.ts";
import { VERSION } from "../../platform/version.ts";
import { readBody } from "../http/body.ts";
import { type Call, callerAddress } from "../http/deps.ts";
import { drawQr } from "../sources/qr-image.ts";
import { type Failure, fail, invalid, readInput, refuse } from "../v1/index.ts";
import type { Me } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { COOKIE, csrfTokenOf, isFromOurPage, needsOf } from "./guard.ts";
import { EXPONENTS, presentParty } from "./present.ts";
import { type Context, type Route, route } from "./route.ts";

const typed = z.string().max(200, "must be at most 200 characters");
const credentials = z.strictObject({
  email: plainText(254).trim().toLowerCase(),
  password: typed,
  code: typed.optional(),
});

const cookieOptions = ({ publicUrl }: CabinetDeps) =>
  ({ path: "/cabinet", httpOnly: true, sameSite: "Strict", secure: publicUrl.startsWith("https:") }) as const;

/** A seller is told its platform's name, currency and time zone, but not what the platform pays us. */
async function whose(deps: CabinetDeps, { ofParty, ofSeller }: User): Promise<Pick<Me, "party" | "sellerName">> {
  if (!ofParty) return { party: null };
  const party = await presentParty(deps, await contractOf(deps, ofParty));
  if (!ofSeller) return { party };
  const { name } = await loadSeller(deps, { partyId: ofParty, sellerId: ofSeller });
  return { party: { ...party, terms: "" }, sellerName: name };
}

async function meOf(deps: CabinetDeps, login: Login): Promise<Me> {
  const { email, role } = login.user;
  return {
    ...{ email, role, ...(await whose(deps, login.user)) },
    ...{ needs: await needsOf(deps, login.user), hasTotp: hasTotp(login.user), csrfToken: csrfTokenOf(deps, login) },
    version: VERSION,
    isSandbox: await isSandbox(deps.db),
    sendsMail: deps.mailer !== undefined,
    publicUrl: deps.publicUrl,
    timeZone: (await institutionsOf(deps)).head.timeZone,
    exponents: EXPONENTS,
  };
}

const REFUSALS = { wrong: "wrong_login", locked: "too_many_tries", "code-needed": "code_needed" } as const;

export async function logIn(deps: CabinetDeps, c: Call): Promise<Response> {
  if (!isFromOurPage(c)) return refuse(deps, fail("forbidden", "Sign in on the cabinet's own page"));
  const read = readInput(c, { method: "post", input: credentials }, await readBody(c));
  if ("problem" in read) return refuse(deps, read);
  const [given, address] = [read.input as z.output<typeof credentials>, callerAddress(deps, c)];
  const login = await signIn(deps, given, address);
  // Only a user's email is logged, since what else was typed there may be a password.
  const user = login === "wrong" ? await findUser(deps, given) : typeof login === "object" && login.user;
  if (user) {
    const line = { partyId: user.ofParty ?? HOUSE, actor: user.email, address, action: "sign in", detail: "" };
    await (await logChange(deps, line))(login === "wrong" ? "refused: wrong_login" : "done");
  }
  if (typeof login === "string") return refuse(deps, fail(REFUSALS[login]));
  setCookie(c, COOKIE, login.token, cookieOptions(deps));
  return c.json(await meOf(deps, login));
}

async function refusalOf({ deps, c, login, input }: Context<{ password: string }>): Promise<Failure | undefined> {
  const isRight = await confirmPassword(deps, login, input.password, callerAddress(deps, c));
  if (isRight === "locked") return fail("too_many_tries");
  return isRight ? undefined : invalid("password", "is not your password");
}

export const SELF_ROUTES: Route[] = [
  route("self", { at: "GET /me", run: ({ deps, login }) => meOf(deps, login) }),
  route("self", {
    at: "POST /me/sign-out",
    action: "sign out",
    async run({ deps, c, login }) {
      await signOut(deps, login);
      deleteCookie(c, COOKIE, cookieOptions(deps));
    },
  }),
  route("self", {
    at: "POST /me/password",
    action: "change own password",
    input: z.strictObject({ password: typed, newPassword: passwordText }),
    async run(context) {
      const { deps, login, input } = context;
      if (input.newPassword === input.password) return invalid("newPassword", "must differ from the old one");
      return (await refusalOf(context)) ?? setOwnPassword(deps, login, input.newPassword);
    },
  }),
  route("self", {
    at: "POST /me/totp",
    action: "begin TOTP",
    input: z.strictObject({ password: typed }),
    async run(context) {
      const begun = (await refusalOf(context)) ?? (await beginTotp(context.deps, context.login.user));
      if (!begun || "problem" in begun) return begun ?? fail("forbidden", "Your codes are set up already");
      return {
        secret: begun.secret,
        image: `data:image/png;base64,${(await drawQr(begun.uri, 400, 400)).toString("base64")}`,
      };
    },
  }),
  route("self", {
    at: "POST /me/totp/confirm",
    action: "confirm TOTP",
    input: z.strictObject({ code: typed }),
    unlogged: ["code"],
    run: async ({ deps, login, input }) =>
      (await confirmTotp(deps, login, input.code)) ? {} : invalid("code", "is not the app's code"),
  }),
];
