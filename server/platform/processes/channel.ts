// Questions and answers between a node's supervisor and one of its serving processes.

/** What a serving process may ask of the supervisor. */
export interface AskedOfSupervisor {
  /** It serves now, and this is what to print once they all do. */
  ready(banner: string): void;
  /** Up to `wanted` of the `pool` requests that a caller may make in that second, on all the processes together. */
  borrow(loan: { key: string; second: number; wanted: number; pool: number }): number;
  /** Answered when one of the `limit` places of that name is this process's. */
  takePlace(places: { name: string; limit: number }): void;
  freePlace(name: string): void;
  /** The metrics of every process. */
  readings(nothing: null): Readings;
}

/** What the supervisor may ask of a serving process. */
export interface AskedOfProcess {
  reading(nothing: null): unknown;
}

export interface Readings {
  /** Of those that answered. */
  fresh: unknown[];
  /** The last of each that is silent or has ended. Its counters still count, so that no total ever falls. */
  stale: unknown[];
}

type Questions<Asked> = { [Name in keyof Asked]: (question: never) => unknown };
type Question<Method> = Method extends (question: infer Given) => unknown ? Given : never;
type Answer<Method> = Method extends (question: never) => infer Result ? Result : never;

export type Handlers<Asked> = {
  [Name in keyof Asked]: (question: Question<Asked[Name]>) => Answer<Asked[Name]> | Promise<Answer<Asked[Name]>>;
};
export type Ask<Asked> = <Name extends keyof Asked & string>(
  name: Name,
  question: Question<Asked[Name]>,
) => Promise<Answer<Asked[Name]>>;

type Message = { id: number; name: string; question: unknown } | { id: number; answer: unknown };

interface End {
  send(message: Message, sent: (error: Error | null) => void): unknown;
  on(event: "message", listener: (message: Message) => void): unknown;
}

/** A question to a process that has ended is never answered. So the supervisor sets a time-out, and a serving process ends with its supervisor. */
export function openChannel<Theirs, Ours extends Questions<Ours>>(end: End, handlers: Handlers<Ours>): Ask<Theirs> {
  const waiting = new Map<number, (answer: never) => void>();
  const send = (message: Message): void => void end.send(message, () => {});
  let lastId = 0;
  end.on("message", async (message) => {
    const { id } = message;
    if ("name" in message)
      return send({ id, answer: await handlers[message.name as keyof Ours](message.question as never) });
    waiting.get(id)?.(message.answer as never);
    waiting.delete(id);
  });
  return (name, question) =>
    new Promise((resolve) => {
      waiting.set(++lastId, resolve);
      send({ id: lastId, name, question });
    });
}
