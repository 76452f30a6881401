import { THREE_DS_VERSIONS, type ThreeDsVersion } from "../../core/payments/index.ts";

const { compare } = new Intl.Collator("en", { numeric: true });

/** Those of ours that lie within another side's first and last, the highest first. */
export const versionsBetween = (first: string, last: string): ThreeDsVersion[] =>
  THREE_DS_VERSIONS.filter((version) => compare(first, version) <= 0 && compare(version, last) <= 0);
