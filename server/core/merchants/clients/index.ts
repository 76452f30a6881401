export { planClients } from "./plan.ts";
export {
  type Address,
  addressesSchema,
  addressSchema,
  CLIENT_KEYS,
  type Client,
  clientInput,
  clientNumber,
  noteFields,
} from "./settings.ts";
export { clientsAfter, clientsKnownBy } from "./store.ts";
