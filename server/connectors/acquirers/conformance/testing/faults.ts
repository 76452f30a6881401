// What can befall a request. Each fault stops it at `place`, and `strike` runs once every operation's message is stopped.
// `calls` settles when the gateway has answered the merchants and payers who asked for them.
import { paidOrder } from "./operations.ts";

const timeOut = (_rig, { calls }) => calls;

async function arriveAfterRecovery(rig, { calls, release, finish }) {
  await calls;
  await finish();
  await rig.settle();
  release();
  // A payment that goes the same way afterwards shows that what was released has arrived.
  await paidOrder(rig, await rig.shop());
}

const crash = (rig) => rig.crash();

export const FAULTS = [
  { name: "the request is lost", place: "request", strike: timeOut },
  { name: "the answer is lost", place: "answer", strike: timeOut },
  { name: "the request arrives late", place: "request", strike: arriveAfterRecovery },
  { name: "the answer arrives late", place: "answer", strike: arriveAfterRecovery },
  { name: "the gateway restarts once the intent is stored", place: "request", strike: crash },
  { name: "the gateway restarts once the bank has acted", place: "answer", strike: crash },
  {
    name: "the gateway restarts with the result read and not stored",
    place: "result",
    strike: (rig, { release }) => rig.crash(release),
  },
];
