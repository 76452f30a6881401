export { type Agent, agentOf, agentsWithChanges, findAgent, findAgentByCode } from "./agent.ts";
export { type Contract, contractOf } from "./contract.ts";
export { IDENTIFICATION_SCHEMES, type IdentificationScheme, identifyTerminals } from "./identify.ts";
export { agentInput, blockFields, fieldOf, merchantFields, merchantInput, type PartyInput } from "./input.ts";
export {
  allPartyIds,
  findContract,
  findTerminal,
  findTerminalByNumber,
  isParty,
  terminalOf,
  terminalsOf,
} from "./lookup.ts";
export { type Move, moveContract } from "./move.ts";
export { planParties } from "./plan-parties.ts";
export { openProtocols, terminalRowsOf } from "./rows.ts";
export { terminalSettings } from "./settings.ts";
export {
  blockOf,
  type LinkNames,
  type Merchant,
  type PartyDeps,
  type ProtocolBlock,
  type Terminal,
  terminalKey,
} from "./terminal.ts";
