import { spellingAmong } from "../../../platform/readers/index.ts";
import { onOffer } from "../../merchants/index.ts";
import { type ContractChange, type Subject, withDescendants } from "./application.ts";
import {
  isOurNumber,
  merchantsNumbered,
  newMerchantNumber,
  newTerminalNumber,
  terminalsNumbered,
} from "./contract-numbers.ts";
import { terminalName } from "./drafts.ts";
import { textOf, valueAt } from "./edits.ts";
import { institutionOf } from "./institution.ts";
import { putClient } from "./post-client.ts";
import { Refusal, refuse } from "./refusal.ts";
import {
  type ContractSubject,
  clientOf,
  contractOf,
  editContract,
  fieldsOf,
  merchantOf,
  type Step,
  setFields,
} from "./step.ts";

const isIsoTerminalId = (text: string): boolean => /^[A-Za-z0-9]{8}$/.test(text);

function editMerchant(
  step: Step,
  subject: ContractSubject,
  change: ContractChange,
  start?: Record<string, unknown>,
): void {
  const given = change.givenFor("merchant");
  const typed = textOf(given, "product");
  const product = typed && (spellingAmong([...step.drafts.labelled("products")], typed) ?? typed);
  if (product && product !== fieldsOf(step.drafts, subject).product) {
    const versions = step.drafts.get("product", product) ?? refuse("product-unknown", `there is no product ${product}`);
    if (!onOffer(versions, product)) refuse("product-not-ready", `product ${product} has no approved version`);
  }
  const fields = editContract(step, subject, given, start);
  if (product) setFields(step.drafts, subject, { ...fields, product });
}

/** A sender gives these with each device, and we keep them with the merchant. */
function claimsOfDevices({ application }: Step): ContractChange["claims"] {
  const claims = withDescendants(application).flatMap(({ change }) =>
    change instanceof Refusal || change.object !== "contract" ? [] : change.claims,
  );
  const first = (field: keyof ContractChange["claims"]) => claims.map((each) => each[field]).find(Boolean);
  return { mcc: first("mcc"), isoMerchantId: first("isoMerchantId"), currency: first("currency") };
}

function addMerchant(step: Step, change: ContractChange): Subject {
  const { drafts } = step;
  const { number } = change;
  if (number && merchantsNumbered(drafts, number).length > 0)
    refuse("contract-number-taken", `there is a contract ${number} already`);
  const client = change.client ? drafts.get("client", putClient(step, change.client).client ?? "") : clientOf(step);
  const merchant = number && isOurNumber(number) ? number : newMerchantNumber(drafts);
  const institution = institutionOf(step);
  const { mcc, isoMerchantId, currency = institution.currency } = claimsOfDevices(step);
  const start = {
    ...{ institution: institution.code, mcc, isoMerchantId, currency },
    ...{ client: client?.number, name: client?.companyName ?? client?.shortName, city: client?.address?.city },
    profile: number && number !== merchant ? { contractNumber: number } : undefined,
  };
  editMerchant(step, { merchant }, change, start);
  return { client: client?.number, merchant };
}

/** The first terminal may give its merchant an ISO 8583 id. Later ones must agree with what the banks already know. */
function checkClaims({ drafts }: Step, subject: ContractSubject, { claims, givenFor }: ContractChange): void {
  const { merchant } = subject;
  const fields = fieldsOf(drafts, { merchant });
  if (claims.isoMerchantId && !fields.isoMerchantId && drafts.labelled(`of:${merchant}`).size === 1)
    setFields(drafts, { merchant }, { ...fields, isoMerchantId: claims.isoMerchantId });
  const { mcc, currency, isoMerchantId = merchant } = fieldsOf(drafts, { merchant });
  const { currencies = [] } = fieldsOf(drafts, subject) as { currencies?: string[] };
  const checks = [
    ["mcc", [mcc], "contract-bad-mcc"],
    ["currency", [currency, ...currencies], "contract-bad-currency"],
    ["isoMerchantId", [isoMerchantId], "contract-invalid"],
  ] as const;
  for (const [field, allowed, reason] of checks) {
    if (claims[field] === undefined || allowed.includes(claims[field])) continue;
    const place = givenFor("merchant").placeOf(field);
    refuse(reason, `${place} is ${claims[field]}, but every device of merchant ${merchant} has ${allowed[0]}`);
  }
}

function addTerminal(step: Step, change: ContractChange): Subject {
  const { drafts } = step;
  const { number } = change;
  const owner = merchantOf(step, "contract-not-named", "a device");
  if (!change.isDevice) refuse("device-no-data", "a contract under another one is a device, and needs a device record");
  if (number && !isOurNumber(number) && !isIsoTerminalId(number))
    refuse(
      "contract-invalid",
      `a device's number must be digits, or 8 Latin letters or digits, and ${number} is neither`,
    );
  if (number && terminalsNumbered(drafts, number, owner.merchant).length > 0)
    refuse("contract-number-taken", `merchant ${owner.merchant} has a device ${number} already`);
  const subject = {
    ...owner,
    terminal: number && isOurNumber(number) ? number : newTerminalNumber(drafts, owner.merchant),
  };
  editContract(
    step,
    subject,
    change.givenFor("terminal"),
    number && isIsoTerminalId(number) ? { isoTerminalId: number } : {},
  );
  checkClaims(step, subject, change);
  return subject;
}

function update(step: Step, change: ContractChange): Subject {
  const { application, parent } = step;
  const { number } = change;
  // Under its merchant, a device may be named by its data alone.
  const isNamedByData = !application.contract && number && parent.merchant;
  const named = isNamedByData ? { ...step, application: { ...application, contract: { number } } } : step;
  const subject = contractOf(named, "contract-not-named");
  const { merchant, terminal } = subject;
  const fields = fieldsOf(step.drafts, subject);
  const names = terminal
    ? [terminal, fields.isoTerminalId, terminalName(merchant, terminal)]
    : [merchant, valueAt(fields, "profile.contractNumber")];
  if (number && !names.includes(number)) refuse("contract-invalid", "a contract's number cannot be changed");
  if (terminal) {
    editContract(step, subject, change.givenFor("terminal"));
    checkClaims(step, subject, change);
  } else if (change.isDevice)
    refuse("contract-invalid", `contract ${merchant} is a merchant's, and has no device record`);
  else editMerchant(step, subject, change);
  return subject;
}

export function postContract(step: Step, change: ContractChange): Subject {
  if (change.action === "update") return update(step, change);
  const isUnderContract = !change.client && (step.application.contract ?? step.parent.merchant) !== undefined;
  return change.isDevice || isUnderContract ? addTerminal(step, change) : addMerchant(step, change);
}
