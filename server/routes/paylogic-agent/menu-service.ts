import { type Attributes, element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  amountBoundsOf,
  type Commission,
  nameIn,
  type ProviderLink,
  type Service,
  TOOL_CODES,
  type Tool,
} from "../../core/billpay/index.ts";
import { protocolSettingsOf } from "../../core/merchants/index.ts";
import { formatDecimal, type Price, SETTING_SCALE, scaled } from "../../core/money/index.ts";
import { PAYLOGIC_SERVICE_SETTINGS } from "./service-settings.ts";

export interface MenuOptions {
  locale?: string;
  properties: boolean;
  additionals: boolean;
}

/** Two decimals, and more only if a digit would be lost. */
export const decimal = (text: string | undefined): string | undefined =>
  text && formatDecimal(scaled(text), SETTING_SCALE).replace(/(\.\d\d\d*?)0*$/, "$1");

const priceAttributes = ({ percent, fixed, minimum, maximum }: Price): Attributes => ({
  percent: decimal(percent),
  fixed: decimal(fixed),
  minamount: decimal(minimum),
  maxamount: decimal(maximum),
});

function commissionName({ name, percent, fixed, minimum, maximum, steps }: Commission): string {
  const own = `${Number(percent)}%${scaled(fixed) > 0n ? ` + ${decimal(fixed)}` : ""}`;
  const notes = [
    minimum && `не менее ${decimal(minimum)}`,
    maximum && `не более ${decimal(maximum)}`,
    steps.length > 0 && "зависит от суммы",
  ];
  return name ?? [own, ...notes.filter(Boolean)].join(", ");
}

function commissionDetails(commission: Commission): XmlElement {
  const steps = commission.steps.map((step) =>
    element("commission-step", {
      source: step.source === TOOL_CODES.cash ? undefined : step.source,
      "amount-from": decimal(step.from),
      ...priceAttributes(step),
    }),
  );
  return element("commission-details", { mode: commission.mode.toUpperCase(), ...priceAttributes(commission) }, [
    element("commission-steps", {}, steps),
  ]);
}

function additionalsOf({ recipient: { inn, kpp, bik, bank, account, correspondentAccount } }: Service): XmlElement[] {
  const named = { INN: inn, INFO: kpp, BIC: bik, Bank: bank, Pay_Acc: account, KS: correspondentAccount };
  return Object.entries(named).flatMap(([name, text]) => (text ? element(name, {}, text) : []));
}

export const scenarioCodeOf = (service: Service): number =>
  protocolSettingsOf(service, PAYLOGIC_SERVICE_SETTINGS)?.scenarioCode ?? service.id;

/** `provider` is given only if it is to be shown. */
export function writeService(
  service: Service,
  tools: Tool[],
  provider: ProviderLink | undefined,
  options: MenuOptions,
): XmlElement {
  const { id, image, order, hotkey, recipient, info, capabilities } = service;
  const {
    handler,
    scenario,
    scenarioCode,
    receipt = "",
  } = protocolSettingsOf(service, PAYLOGIC_SERVICE_SETTINGS) ?? {};
  const { least, most } = amountBoundsOf(service);
  const attributes = {
    ...{ id, code: scenarioCodeOf(service), name: nameIn(service, options.locale), img: image, order },
    commission: commissionName(service.commission),
    maxsum: most,
    minsum: least,
    hotkey: hotkey ? 1 : 0,
    hotkeyPosition: hotkey,
    ...{ providerName: recipient.name, providerInn: recipient.inn, providerSupport: recipient.support },
    handlerType: handler ?? (scenario || scenarioCode ? "AdvancedProvider" : "UniversalProvider"),
    "service-info": info,
    receipt,
  };
  const list = (name: string, tag: string, rows: readonly Attributes[]): XmlElement =>
    element(
      name,
      {},
      rows.map((row) => element(tag, row)),
    );
  return element("service", attributes, [
    commissionDetails(service.commission),
    list(
      "sources",
      "source",
      tools.map(({ code, name }) => ({ code, name })),
    ),
    // The vendor's tables and its example name these ids differently.
    list(
      "regions",
      "region",
      service.regions.map((region) => ({ ...region, "region-id": region.id })),
    ),
    list(
      "cities",
      "city",
      service.cities.map(({ timeZone, ...city }) => ({ ...city, "city-id": city.id, tz: timeZone })),
    ),
    list("properties", "property", options.properties || provider ? service.properties : []),
    capabilities.length > 0
      ? list(
          "subscription",
          "capability",
          capabilities.map((name) => ({ name: name.toUpperCase() })),
        )
      : undefined,
    provider && element("provider", { id: provider.id, code: provider.name, name: provider.title }),
    ...(options.additionals ? additionalsOf(service) : []),
  ]);
}
