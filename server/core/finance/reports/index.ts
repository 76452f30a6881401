export { generalLedgerFile, markExported, trialBalance, trialBalanceFile, unexportedDays } from "./books.ts";
export { queueRegisters, registerChannel, registerFile, registersOf } from "./register.ts";
export { statementFile } from "./statement.ts";
