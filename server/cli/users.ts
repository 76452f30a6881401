import { text } from "node:stream/consumers";
import {
  createUser,
  emailText,
  findUser,
  hashUserPassword,
  passwordText,
  resetUser,
  type User,
} from "../core/admin/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { contractNamed, type PartyOptions, sellerNamed } from "./named.ts";
import { withDatabase } from "./offline.ts";

/** From standard input, so that it stays out of the shell's history and the process list. */
async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) console.error("Type the password, then Enter and Ctrl-D.");
  const read = passwordText.safeParse((await text(process.stdin)).replace(/\r?\n$/, ""));
  if (!read.success) throw new OperatorError(`the password on standard input ${read.error.issues[0]?.message}`);
  return read.data;
}

function emailOf(given: string): string {
  const read = emailText.safeParse(given);
  if (!read.success) throw new OperatorError(`${JSON.stringify(given)} is not an email address`);
  return read.data;
}

export async function create(
  settings: Settings,
  given: string,
  { role, seller, ...named }: PartyOptions & Pick<User, "role"> & { seller?: string },
): Promise<void> {
  if (role === "operator" && (named.merchant ?? named.agent))
    throw new OperatorError("an operator belongs to no merchant or agent");
  if (role === "seller" && !(seller && named.merchant))
    throw new OperatorError("a seller's login needs --merchant and --seller");
  if (role !== "seller" && seller !== undefined) throw new OperatorError("--seller goes only with --role seller");
  const [email, password] = [emailOf(given), await readPassword()];
  await withDatabase(settings, async (deps) => {
    const ofParty = role === "operator" ? null : (await contractNamed(deps, named)).partyId;
    const ofSeller = seller ? (await sellerNamed(deps, named.merchant ?? "", seller)).id : null;
    const user = await createUser(
      deps,
      { email, role, ofParty, ofSeller, isPasswordTemporary: false },
      await hashUserPassword(password),
    );
    if (!user) throw new OperatorError(`${email} is a user already; "sluice user reset" gives it a new password`);
  });
  console.log(`${email} can now sign in at /cabinet.`);
}

export async function reset(settings: Settings, given: string): Promise<void> {
  const [email, password] = [emailOf(given), await readPassword()];
  await withDatabase(settings, async (deps) => {
    const user = await findUser(deps, { email });
    if (!user) throw new OperatorError(`there is no user ${email}`);
    await resetUser(deps, user, password, false);
  });
  console.log(`${email} has the new password, is signed out everywhere, and must set up TOTP again.`);
}
