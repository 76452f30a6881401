import { expect, test } from "vitest";
import { newUser, signedIn } from "../../testing/cabinet.ts";
import { useGateway } from "../../testing/gateway.ts";

const gateway = useGateway();
const TERMINAL = "~/terminals/1001";

const entryOf = (list) => async (call) => {
  const { entries, versions } = await call(`GET /settings/${list}`);
  return {
    path: `/settings/${list}`,
    value: entries[0],
    version: versions[0],
    body: (value) => ({ isNew: false, value }),
  };
};

/** Each opens a form as its page does. */
const FORMS = {
  contract: async (call) => ({ path: "~/contract", ...(await call("GET ~/contract")) }),
  terminal: async (call) => ({ path: TERMINAL, ...(await call(`GET ${TERMINAL}`)).settings }),
  async branding(call) {
    const { branding: value, brandingVersion: version } = await call(`GET ${TERMINAL}`);
    return { path: `${TERMINAL}/branding`, value, version };
  },
  async credentials(call) {
    const own = (await call(`GET ${TERMINAL}`)).credentials.find(({ protocol }) => protocol === "vseplatezhi");
    return { path: `${TERMINAL}/vseplatezhi/change`, ...own, body: (value) => ({ value }) };
  },
  async user(call) {
    const [{ id, role, isActive, version }] = (await call("GET ~/users")).data;
    return { path: `~/users/${id}`, value: { role, isActive }, version };
  },
  ...Object.fromEntries(["tariffs", "products", "institutions", "services"].map((list) => [list, entryOf(list)])),
};

async function operatorOfNewShop() {
  const shop = await gateway.shop();
  await newUser(gateway, "finance", shop);
  const call = await signedIn(gateway, "operator", shop);
  const save = ({ path, value, version, body = (given) => given }, change) =>
    call(`POST ${path}`, body({ ...value, ...change }), { "if-match": `"${version}"` });
  return { open: (name) => FORMS[name](call), save };
}

test.each([
  ["contract", { state: "suspended" }, { name: "Другое имя" }],
  ["terminal", { state: "suspended" }, { orderLifetimeSeconds: 900 }],
  ["branding", { name: "Кофейня" }, { theme: "dark" }],
  ["credentials", { notifyUrl: "https://shop.example/paid" }, { notifyRetrySeconds: 60 }],
  ["user", { isActive: false }, { role: "owner" }],
  ["tariffs", { percent: "2.50" }, { fixed: "1.00" }],
  ["products", { enrolmentDays: 2 }, { billingDay: 5 }],
  ["institutions", { name: "Другое имя" }, { departments: ["0101", "0102"] }],
  ["services", { name: "Другое имя" }, { maxAmount: "14000.00" }],
])("a stale form of %s is refused, and undoes nothing", async (name, first, second) => {
  const { open, save } = await operatorOfNewShop();
  const stale = await open(name);
  expect(await save(stale, first)).toMatchObject({ http: 200 });
  expect(await save(stale, second)).toMatchObject({ http: 409, code: "changed_meanwhile" });
  expect(await save(await open(name), second)).toMatchObject({ http: 200 });
  expect((await open(name)).value).toMatchObject({ ...first, ...second });
});

test("of two saves at once one wins, and a change elsewhere in the party is no conflict", async () => {
  const { open, save } = await operatorOfNewShop();
  const [contract, terminal, branding] = await Promise.all(["contract", "terminal", "branding"].map(open));
  const both = await Promise.all(["А", "Б"].map((name) => save(contract, { name })));
  expect(both.map(({ http }) => http).sort()).toEqual([200, 409]);
  const saved = await save(terminal, { orderLifetimeSeconds: 900 });
  expect(await save(branding, { theme: "dark" })).toMatchObject({ http: 200 });
  expect(await save({ ...terminal, version: saved.version }, { orderLifetimeSeconds: 800 })).toMatchObject({
    http: 200,
  });
});
