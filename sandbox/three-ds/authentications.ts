import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Agent, request } from "undici";
import { GATEWAY_NAME, type SandboxKeys } from "../kept.ts";
import { authenticationValue } from "../secrets.ts";
import type { AReq } from "./areq.ts";

export interface Authentication {
  areq: AReq;
  acsTransID: string;
  dsTransID: string;
  wrongCodes: number;
  /** Set when a challenge has ended. */
  transStatus?: "Y" | "N";
}

export type Ending = { transStatus: "Y" } | { transStatus: "N"; transStatusReason: string; challengeCancel?: string };

/** What the directory server and the ACS know between them. It is in memory: a restart ends open challenges. */
export interface Authentications {
  begin(areq: AReq): Authentication;
  /** Keeps it for the payer to answer, and ends it if they never do. */
  challenge(authentication: Authentication): void;
  find(acsTransID: string): Authentication | undefined;
  /** The ids and, for Y or A, the proof: the part that an ARes and an RReq share. */
  resultOf(authentication: Authentication, transStatus: string): object;
  /** Sends the RReq, and settles after the first try. */
  end(authentication: Authentication, ending: Ending, delayMs?: number): Promise<void>;
  close(): Promise<void>;
}

const CHALLENGE_TIMEOUT_MS = 600_000;
const RESULT_TRIES = 5;

function eciOf(cardNumber: string, transStatus: "Y" | "A"): string {
  return (cardNumber.startsWith("4") ? { Y: "05", A: "06" } : { Y: "02", A: "01" })[transStatus];
}

export function createAuthentications({ authority, directoryServer, seed }: SandboxKeys): Authentications {
  const open = new Map<string, Authentication>();
  const stopping = new AbortController();
  const dispatcher = new Agent({ connect: { ...directoryServer, ca: authority.cert, servername: GATEWAY_NAME } });
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { ref: false });

  function resultOf({ areq, acsTransID, dsTransID }: Authentication, transStatus: string): object {
    const { messageVersion, threeDSServerTransID } = areq;
    const ids = { messageVersion, threeDSServerTransID, acsTransID, dsTransID };
    // Mir gives no proof of a card check.
    const isMirCheck = areq.messageCategory === "02" && /^220[0-4]/.test(areq.acctNumber);
    if (isMirCheck || (transStatus !== "Y" && transStatus !== "A")) return { ...ids, transStatus };
    const proof = {
      eci: eciOf(areq.acctNumber, transStatus),
      authenticationValue: authenticationValue(seed, areq.acctNumber, dsTransID),
    };
    return { ...ids, transStatus, ...proof };
  }

  async function sendResult(url: string, body: string, tries = 1): Promise<void> {
    if (stopping.signal.aborted) return;
    try {
      const headers = { "content-type": "application/json; charset=utf-8" };
      const answer = await request(url, {
        method: "POST",
        headers,
        body,
        dispatcher,
        signal: AbortSignal.timeout(5000),
      });
      await answer.body.dump();
      if (answer.statusCode >= 500) throw new Error("the 3DS Server is failing");
    } catch {
      if (tries < RESULT_TRIES) void pause(1000 * tries).then(() => sendResult(url, body, tries + 1));
    }
  }

  async function end(authentication: Authentication, ending: Ending, delayMs = 0): Promise<void> {
    if (authentication.transStatus) return;
    authentication.transStatus = ending.transStatus;
    const { areq, wrongCodes } = authentication;
    const challenge = { authenticationType: "02", interactionCounter: `0${Math.min(wrongCodes + 1, 3)}` };
    const rreq = { messageType: "RReq", messageCategory: areq.messageCategory, ...challenge, ...ending };
    const send = () =>
      sendResult(areq.threeDSServerURL, JSON.stringify({ ...rreq, ...resultOf(authentication, ending.transStatus) }));
    if (delayMs > 0) void pause(delayMs).then(send);
    else await send();
  }

  return {
    begin: (areq) => ({ areq, acsTransID: randomUUID(), dsTransID: randomUUID(), wrongCodes: 0 }),
    challenge(authentication) {
      open.set(authentication.acsTransID, authentication);
      void pause(CHALLENGE_TIMEOUT_MS).then(() => {
        open.delete(authentication.acsTransID);
        return end(authentication, { transStatus: "N", transStatusReason: "14", challengeCancel: "04" });
      });
    },
    find: (acsTransID) => open.get(acsTransID),
    resultOf,
    end,
    close() {
      stopping.abort();
      return dispatcher.destroy();
    },
  };
}
