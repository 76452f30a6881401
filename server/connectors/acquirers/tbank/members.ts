import type { MemberBank } from "../../../core/payments/index.ts";
import { after, MINUTE_MS } from "../../../platform/clock.ts";
import { logoAddress } from "../sbp-bank/logo-address.ts";
import { type Member, membersAnswer } from "./answers.ts";
import type { BeginClient } from "./client.ts";

const KEPT_MS = 60 * MINUTE_MS;

/** The bank's list has no app schemes. SBP's usual one is `bank` and the member's id. */
const toBank = ({ BankName, NspkBankId, BankLogo }: Member, listUrl: string): MemberBank => ({
  scheme: `bank${NspkBankId}`,
  name: BankName,
  logoUrl: logoAddress(BankLogo, listUrl),
  linksTo: (payload) => ({ app: payload.replace(/^https/, `bank${NspkBankId}`) }),
});

/** SBP's member banks, in the order in which the bank demands that they be shown. The last list serves for as long as the bank gives no other. */
export function keptMembers(begin: BeginClient): () => Promise<MemberBank[]> {
  let kept = { banks: [] as MemberBank[], until: new Date(0) };
  return async () => {
    const client = begin();
    if (client.clock.now() < kept.until) return kept.banks;
    const reply = await client.post("GetQrBankList", { ScenarioType: "qr", Device: { Type: "mobile" } }, membersAnswer);
    const members = ("body" in reply && reply.body.BankList?.filter((member) => member !== undefined)) || [];
    const banks = members.sort((a, b) => a.BankOrder - b.BankOrder).map((each) => toBank(each, client.settings.url));
    if (banks.length > 0) kept = { banks, until: after(client.clock.now(), KEPT_MS) };
    return kept.banks;
  };
}
