// A fiscal receipt in the bank's words. The terminal's own cash register registers it.
import {
  type BankReceipts,
  type LineAgent,
  type ReceiptContent,
  type ReceiptLine,
  settlementOf,
  subjectCodeOf,
} from "../../../core/payments/index.ts";
import {
  AGENT_NAMES,
  METHOD_NAMES,
  russianDate,
  SUBJECT_NAMES,
  TAX_SYSTEM_NAMES,
  UNIT_NAMES,
  VAT_NAMES,
} from "../../fiscal/names.ts";
import { payersFeeLine } from "../bank-api/index.ts";
import { closingAnswer } from "./answers.ts";
import { type BeginClient, isSuccess } from "./client.ts";
import { accountFaultOf, isDoubtful } from "./codes.ts";
import type { TbankSettings } from "./settings.ts";

/** By tag 1212. Only format 1.2 has them. */
const MARKING_SUBJECTS: Record<number, string> = {
  ...{ 30: "excisable_goods_without_marking_code", 31: "excisable_goods_with_marking_code" },
  ...{ 32: "goods_without_marking_code", 33: "goods_with_marking_code" },
};

const agentOf = ({ type, operation, phones, receiverPhones, transferOperator: operator }: LineAgent): object => ({
  ...{ AgentSign: AGENT_NAMES[type], OperationName: operation, Phones: phones, ReceiverPhones: receiverPhones },
  ...{ TransferPhones: operator?.phones, OperatorName: operator?.name },
  ...{ OperatorAddress: operator?.address, OperatorInn: operator?.inn },
});

function newerFieldsOf(line: ReceiptLine): object {
  const { code, format, fraction, industry } = line.mark ?? {};
  return {
    PaymentObject: MARKING_SUBJECTS[subjectCodeOf(line)] ?? SUBJECT_NAMES[line.subject],
    MeasurementUnit: UNIT_NAMES[line.unit],
    ...(format && { MarkProcessingMode: "0", MarkCode: { MarkCodeType: format.toUpperCase(), Value: code } }),
    MarkQuantity: fraction && { Numerator: fraction.numerator, Denominator: fraction.denominator },
    SectoralItemProps: industry && [
      {
        FederalId: industry.federalId,
        Date: russianDate(industry.date),
        Number: industry.number,
        Value: industry.value,
      },
    ],
  };
}

function itemOf({ ffdVersion }: TbankSettings, line: ReceiptLine): object {
  const { agent, supplier } = line;
  return {
    ...{ Name: line.name, Price: Number(line.priceMinor), Quantity: Number(line.quantity) },
    ...{ Amount: Number(line.amountMinor), Tax: VAT_NAMES[line.vat], PaymentMethod: METHOD_NAMES[line.method] },
    ...(ffdVersion === "1.2" ? newerFieldsOf(line) : { PaymentObject: SUBJECT_NAMES[line.subject] }),
    AgentData: agent && agentOf(agent),
    SupplierInfo: supplier && { Name: supplier.name, Inn: supplier.inn, Phones: supplier.phones },
  };
}

/** The bank wants lines for all the money that moves, so a fee that was added for the payer gets one. */
export function receiptOf(settings: TbankSettings, content: ReceiptContent, amountMinor: bigint): object {
  const { seller, buyer, lines } = content;
  const { cashlessMinor, prepaidMinor, creditMinor } = settlementOf(content);
  const [feeMinor, contact] = [amountMinor - cashlessMinor, content.contact || (seller.email ?? "")];
  const payments = {
    Electronic: Number(amountMinor),
    AdvancePayment: Number(prepaidMinor),
    Credit: Number(creditMinor),
  };
  return {
    FfdVersion: settings.ffdVersion,
    Taxation: TAX_SYSTEM_NAMES[seller.taxSystem],
    [contact.includes("@") ? "Email" : "Phone"]: contact,
    ...{ Customer: buyer?.name, CustomerInn: buyer?.inn },
    Items: [...lines, ...(feeMinor > 0n ? [payersFeeLine(feeMinor)] : [])].map((line) => itemOf(settings, line)),
    Payments: prepaidMinor + creditMinor > 0n ? payments : undefined,
  };
}

/** A supplier's name and phones share this many characters, and each phone takes four more than it has. */
const SUPPLIER_ROOM = 239;

/** What the bank's API has no room for, in either format. */
function excessIn({ quantity, unit, mark, supplier }: ReceiptLine): string | undefined {
  if (!/^\d{1,5}(\.\d{1,3})?$/.test(quantity))
    return "a quantity above 99999.999 or with more than three decimal places";
  if (mark && Number(quantity) !== 1) return "marked goods in any quantity but 1";
  if (mark?.fraction && unit !== "piece") return "a part of a marked pack that is not sold by the piece";
  const length = supplier?.phones.reduce((sum, phone) => sum + phone.length + 4, supplier.name.length) ?? 0;
  return length > SUPPLIER_ROOM ? `a supplier whose name and phones need over ${SUPPLIER_ROOM} characters` : undefined;
}

export function receiptsAt(begin: BeginClient, settings: TbankSettings): BankReceipts {
  return {
    objectionTo({ lines, buyer }) {
      const what = lines.some(({ mark }) => mark) ? "marked goods" : buyer && "the buyer's INN";
      if (settings.ffdVersion === "1.05" && what)
        return `The bank's cash register has format 1.05, which cannot register ${what}`;
      // A bank that is sent receipts only on demand may have no register, and the merchant's own may well take these.
      const excess = settings.receipts === "always" && lines.map(excessIn).find(Boolean);
      return excess ? `The bank's cash register cannot register ${excess}` : undefined;
    },
    async close(payment, content) {
      // This one method stands outside the versioned part of the API.
      const address = `${settings.url.replace(/\/v2$/, "")}/cashbox/SendClosingReceipt`;
      const fields = { PaymentId: payment.issuerReference, Receipt: receiptOf(settings, content, 0n) };
      const reply = await begin().post(address, fields, closingAnswer);
      if (!("body" in reply)) return reply;
      if (isSuccess(reply.body)) return { outcome: "taken" };
      const { ErrorCode, Message = "" } = reply.body;
      const fault = accountFaultOf(ErrorCode);
      if (fault) return { outcome: "not-sent", cause: fault };
      return {
        outcome: isDoubtful(ErrorCode) ? "unknown" : "refused",
        cause: `${Message} (the bank's error ${ErrorCode})`.trim(),
      };
    },
  };
}
