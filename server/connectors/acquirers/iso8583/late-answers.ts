import type { Document, LateAnswer } from "../../../core/payments/index.ts";
import { answerType, type Message } from "./codec/index.ts";
import { matchKey } from "./connection.ts";
import { isAnswerTo, toAnswer } from "./messages.ts";
import type { Iso8583Settings } from "./settings.ts";

/** Finds the document behind an answer that no request is waiting for. It outlives a connection, as such an answer may. */
export interface LateAnswers {
  remember(request: Message, document: Document): void;
  answered(answer: Message): void;
  /** Nothing for an answer that only repeats the last one. */
  read(answer: Message): LateAnswer | undefined;
}

interface Sent {
  key: NonNullable<LateAnswer["sent"]>;
  rrn: string | null;
  responseCode?: string;
}

const REMEMBERED = 20_000;

export function createLateAnswers({ name, dialect }: Iso8583Settings): LateAnswers {
  const recent = new Map<string, Sent>();

  function sentFor(answer: Message): Sent | undefined {
    const sent = recent.get(matchKey(answer.mti, answer));
    return sent && (answer.fields[37] ?? sent.rrn) === sent.rrn ? sent : undefined;
  }

  function answered(answer: Message): void {
    const sent = sentFor(answer);
    if (sent) sent.responseCode = answer.fields[39];
  }

  return {
    answered,
    remember(request, { partyId, id, orderId, rrn }) {
      const place = matchKey(answerType(request.mti), request);
      recent.delete(place);
      recent.set(place, { key: { partyId, id, orderId }, rrn });
      if (recent.size > REMEMBERED) recent.delete(recent.keys().next().value ?? "");
    },
    read(answer) {
      const sent = sentFor(answer);
      if (answer.mti.startsWith("08") || (sent && sent.responseCode === answer.fields[39])) return undefined;
      answered(answer);
      const answerTo: LateAnswer["answerTo"] = (document) =>
        isAnswerTo(answer, document) ? toAnswer(answer, document, dialect) : undefined;
      return { link: name, sent: sent?.key, rrn: answer.fields[37], answerTo };
    },
  };
}
