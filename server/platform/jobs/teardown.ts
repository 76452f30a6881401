export interface Teardown {
  add(close: () => Promise<unknown>): void;
  /** Closes in the reverse of the order added. One failure does not keep the rest open. */
  close(): Promise<void>;
}

/** Runs `start`. If it fails midway, whatever it had opened is closed before the error goes on. */
export async function withTeardown<Parts extends object>(
  start: (teardown: Teardown) => Promise<Parts>,
): Promise<Parts & Pick<Teardown, "close">> {
  const steps: (() => Promise<unknown>)[] = [];
  async function close(): Promise<void> {
    const failures: unknown[] = [];
    for (const step of steps.splice(0).reverse()) await step().catch((error: unknown) => failures.push(error));
    if (failures.length > 0) throw failures[0];
  }
  try {
    return { ...(await start({ add: (step) => steps.push(step), close })), close };
  } catch (error) {
    await close().catch(() => {});
    throw error;
  }
}
