// How values that people type are read, in files, forms, commands and the API. docs/reference/values.md has the rules.
export {
  accountFault,
  correspondentFault,
  ibanFault,
  innFault,
  isInSepa,
  ogrnFault,
  withoutSpaces,
} from "./bank-details.ts";
export { accountKeyOf, emailAddress, isEmail, normalisePhone, readOrigin, withAsciiDomain } from "./contacts.ts";
export { readCountry } from "./countries.ts";
export { readCurrency } from "./currencies.ts";
export { monthNamed, readDateTime, readDay, readTimeOfDay, type WrittenTime } from "./dates.ts";
export { type Field, type Finding, holds, readDocument, readWith, textReader } from "./document.ts";
export { readInstant } from "./instants.ts";
export { inLatin, inSepaLetters, inWindows1251, losesLetters } from "./letters.ts";
export { findNamed, isSameName, spellingAmong } from "./names.ts";
export { type NumberRules, type Reading, readMinorAmount, readNumber } from "./numbers.ts";
