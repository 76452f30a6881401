import { createUser, hashUserPassword } from "../core/admin/users/index.ts";

export const PASSWORD = "correct horse battery";

let [hash, lastUser] = [undefined, 0];

/** The cabinet's API as its page calls it. An answer is its JSON, or else its `text`, with the HTTP status as `http`. */
export function browserAt(gateway) {
  const kept = { cookie: "", csrfToken: "" };
  async function call(route, body, headers = {}) {
    const [method, path] = route.split(" ");
    const response = await fetch(`${gateway.url}/cabinet/api${path}`, {
      method,
      body: method === "POST" ? JSON.stringify(body ?? {}) : undefined,
      headers: {
        ...{ cookie: kept.cookie, "content-type": "application/json", "x-csrf-token": kept.csrfToken },
        ...headers,
      },
    });
    const text = await response.text();
    const answer = /json/.test(response.headers.get("content-type")) ? JSON.parse(text) : { text };
    kept.cookie = response.headers.get("set-cookie")?.split(";")[0] ?? kept.cookie;
    kept.csrfToken = answer.csrfToken ?? kept.csrfToken;
    return Object.defineProperty({ ...answer, http: response.status }, "headers", { value: response.headers });
  }
  return Object.assign(call, { kept });
}

export async function newUser(gateway, role, party) {
  hash ??= hashUserPassword(PASSWORD);
  const email = `user${++lastUser}@example.com`;
  const given = {
    email,
    role,
    ofParty: role === "operator" ? null : (party?.partyId ?? null),
    ofSeller: role === "seller" ? party.seller.key.id : null,
    isPasswordTemporary: false,
  };
  return { email, id: (await createUser(gateway.deps, given, await hash)).id };
}

/** A new user, signed in. A path that starts with `~` is under their party's. For a seller's login, `party` has the `seller`. */
export async function signedIn(gateway, role, party) {
  const [call, user] = [browserAt(gateway), await newUser(gateway, role, party)];
  const signIn = () => call("POST /login", { email: user.email, password: PASSWORD });
  await signIn();
  const own = (route, ...rest) => call(route.replace("~", `/parties/${party?.partyId}`), ...rest);
  return Object.assign(own, user, { signIn, kept: call.kept });
}

/** The secrets of an answer, by name. */
export function secretsOf(answer) {
  if (!answer.secrets) throw new Error(JSON.stringify(answer));
  return Object.fromEntries(answer.secrets.map(({ name, value }) => [name, value]));
}
