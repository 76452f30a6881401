const post = (url, body) => fetch(url, { method: "POST", body: JSON.stringify(body) });

const NO_FAULTS = {
  offline: false,
  loseCallbacks: false,
  repeatCallbacks: false,
  muteRefunds: false,
  slowRefunds: false,
  declineRefunds: false,
  otherLinkForms: false,
};

/** The sandbox bank, as a payer and a tester use it. */
export function bankOf(sandboxUrl) {
  const book = async () => (await fetch(`${sandboxUrl}/bank/book`)).json();
  return {
    book,
    /** The HTTP status, once the first try of the callback has ended. */
    pay: async (payload, choice) => (await post(`${sandboxUrl}/bank/pay`, { payload, ...choice })).status,
    /** The bank's own record of the latest payment with this link. */
    record: async (payload) => (await book()).payments.findLast((payment) => payment.payload === payload),
    /** Switches these on, and all others off. */
    faults: (faults) => post(`${sandboxUrl}/bank/faults`, { ...NO_FAULTS, ...faults }),
  };
}

export function mailboxOf(sandboxUrl) {
  return {
    to: async (address) =>
      (await (await fetch(`${sandboxUrl}/mail/messages`)).json()).filter(({ to }) => to.includes(address)),
    offline: (offline) => post(`${sandboxUrl}/mail/faults`, { offline }),
  };
}
