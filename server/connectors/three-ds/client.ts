import { Agent } from "undici";
import { z } from "zod";
import { callHttp, jsonIn } from "../../platform/net/http-call.ts";
import type { DirectoryServerSettings } from "./settings.ts";

export interface Client {
  /** Throws if the answer is an error message or does not fit `answer`, and tells the server of the second. */
  exchange<Answer>(message: Record<string, unknown>, answer: z.ZodType<Answer>, timeoutMs: number): Promise<Answer>;
  close(): Promise<void>;
}

export class ProtocolError extends Error {
  code: string;
  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

export class UnreadableAnswer extends ProtocolError {}

const MAX_ANSWER_BYTES = 256 * 1024 * 1024;
const erro = z.object({
  messageType: z.literal("Erro"),
  errorCode: z.string(),
  errorDescription: z.string().catch(""),
});
const envelope = z.object({ threeDSServerTransID: z.string() });

export function createClient(settings: DirectoryServerSettings): Client {
  const { url, ca, cert, key, servername } = settings;
  const dispatcher = new Agent({ connect: { ca, cert, key, servername, minVersion: "TLSv1.2" } });
  const headers = { "content-type": "application/json; charset=utf-8" };
  const call = { url: new URL(url), method: "POST", headers, maxBytes: MAX_ANSWER_BYTES } as const;

  async function post(message: object, timeoutMs: number): Promise<Buffer> {
    const answer = await callHttp(dispatcher, { ...call, body: JSON.stringify(message), timeoutMs });
    if (answer.status === undefined || answer.error) throw answer.error;
    return answer.body;
  }

  function complain(message: Record<string, unknown>, errorCode: string, errorDetail: string): ProtocolError {
    const errorDescription = errorCode === "301" ? "Transaction ID not recognised" : "Invalid data element";
    const errorMessageType = message.messageType === "AReq" ? "ARes" : "PRes";
    const about = { threeDSServerTransID: message.threeDSServerTransID, errorMessageType, errorComponent: "S" };
    const complaint = {
      messageType: "Erro",
      messageVersion: message.messageVersion,
      ...about,
      errorCode,
      errorDescription,
      errorDetail,
    };
    post(complaint, settings.timeoutMs).catch(() => {});
    return new UnreadableAnswer(errorCode, `bad ${errorMessageType}: ${errorDetail}`);
  }

  return {
    async exchange(message, answer, timeoutMs) {
      const received = jsonIn(await post(message, timeoutMs));
      const refusal = erro.safeParse(received).data;
      if (refusal) throw new ProtocolError(refusal.errorCode, refusal.errorDescription);
      if (envelope.safeParse(received).data?.threeDSServerTransID !== message.threeDSServerTransID) {
        throw complain(message, "301", "threeDSServerTransID");
      }
      const parsed = answer.safeParse(received);
      if (!parsed.success)
        throw complain(message, "203", parsed.error.issues.map(({ path }) => String(path[0])).join(","));
      return parsed.data;
    },
    close: () => dispatcher.destroy(),
  };
}
