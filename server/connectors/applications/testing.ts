import { childrenOf, parseXml, writeXml } from "../../../agent-protocol/xml/index.ts";
import { loadApplications, markAnswered } from "../../core/admin/applications/index.ts";
import { clientsKnownBy } from "../../core/merchants/clients/index.ts";
import { findContract, findTerminalByNumber } from "../../core/merchants/parties/index.ts";
import { way4Applications } from "./index.ts";
import { tree } from "./write-application.ts";

let [lastNumber, lastFile] = [0, 0];

export const fresh = () => String(10_000 + ++lastNumber);

/** `fields` are texts by their paths. A number and a department are added unless it sets them. */
export function application(kind, fields = {}, children = [], parameters = {}) {
  const [ObjectType, ActionType] = kind.split(" ");
  const own = tree("Application", { RegNumber: `A-${fresh()}`, OrderDprt: "0101", ObjectType, ActionType, ...fields });
  const parms = Object.entries(parameters).map(([ParmCode, Value]) => tree("Parm", { ParmCode, Value }));
  if (parms.length > 0) own.children.push({ ...tree("AddData", {}), children: parms });
  const nested = children.length > 0 ? `<SubApplList>${children.join("")}</SubApplList>` : "";
  return writeXml(own).replace(/<\/Application>$/, () => `${nested}</Application>`);
}

export const under = (path, fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, text]) => [`${path}/${name}`, text]));

export const forClient = (number) => ({ "ObjectFor/ClientIDT/ClientInfo/ClientNumber": number });
export const forContract = (number) => ({ "ObjectFor/ContractIDT/ContractNumber": number });

export const clientData = (number, more = {}) =>
  under("Data/Client", {
    ClientType: "M_RES",
    "ClientInfo/ClientNumber": number,
    "ClientInfo/ShortName": "Ромашка",
    ...more,
  });

export const merchantData = (number, more = {}) =>
  under("Data/Contract", {
    ...{ "ContractIDT/ContractNumber": number, ContractName: "ООО «Ромашка»" },
    ...{ "Product/ProductCode1": "demo", "DeviceInfo/SIC": "5499", ...more },
  });

export const deviceData = (number, more = {}) =>
  under("Data/Contract", {
    "ContractIDT/ContractNumber": number,
    "DeviceInfo/DeviceRecord/DeviceType": "POS",
    ...more,
  });

/** Three applications: a client, its merchant and a terminal, all with this number but the terminal, which is 1. */
export const shop = (number) =>
  application("Client Add", clientData(number), [
    application("Contract Add", merchantData(number), [application("Contract Add", deviceData("1"))]),
  ]);

export function fileOf(applications, header = {}) {
  const number = header.Number ?? String(++lastFile);
  const fields = {
    ...{ FormatVersion: "2.0", Sender: "000100", CreationDate: "2017-09-14", CreationTime: "01:02:22" },
    ...{ Number: number, Institution: "0001", ...header },
  };
  const list = `<ApplicationsList>\n${applications.join("\n")}\n</ApplicationsList>`;
  return {
    name: `XADVAPL000100_${number.padStart(5, "0")}.257`,
    text: `<?xml version="1.0" encoding="UTF-8"?>\n<ApplicationFile>\n${writeXml(tree("FileHeader", fields))}\n${list}\n</ApplicationFile>\n`,
  };
}

async function textOf({ content }) {
  let text = "";
  for await (const part of content()) text += part;
  return text;
}

export function readResponse(text) {
  const { root } = parseXml(Buffer.from(text), { maxDepth: 5, maxElements: 1e6 });
  const fieldsOf = ({ children }) => Object.fromEntries(children.map((child) => [child.name, child.text]));
  const notifications = childrenOf(root, "NotificationsList")[0].children.map(fieldsOf);
  const { LoadingStatus, NOfAcceptedRecs, NOfRejectedRecs } = fieldsOf(childrenOf(root, "FileTrailer")[0]);
  return {
    ...{ text, notifications, status: LoadingStatus, counts: [Number(NOfAcceptedRecs), Number(NOfRejectedRecs)] },
    codes: notifications.map(({ ErrorCode }) => Number(ErrorCode)),
  };
}

export function senderTo(gateway) {
  async function load({ name, text, bytes = Buffer.from(text), open = () => [bytes] }, options = {}) {
    const incoming = await way4Applications.read(name, open);
    const file = await loadApplications(gateway.deps, incoming, { author: "test", ...options });
    const response = way4Applications.responseTo(gateway.deps, file);
    if (!options.isUnanswered) await markAnswered(gateway.deps, file);
    return { name: response.name, ...readResponse(await textOf(response)) };
  }
  return {
    load,
    send: (...applications) => load(fileOf(applications)),
    client: async (number) => (await clientsKnownBy(gateway.deps.db, [number]))[0],
    merchant: (number) => findContract(gateway.deps, "merchant", number),
    terminal: (merchant, number) => findTerminalByNumber(gateway.deps, merchant, number),
  };
}
