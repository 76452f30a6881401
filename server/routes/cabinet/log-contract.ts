// What the pages of logs and of links' health are sent. Types only.
import type { Party } from "./common-contract.ts";

export interface LoggedRequest {
  id: string;
  at: string;
  isFailure: boolean;
  protocol: string;
  terminal: string;
  method: string;
  path: string;
  address: string;
  status: number;
  body: string;
  answer: string;
  cause?: string;
  expected?: string;
}

export interface LoggedChange {
  id: string;
  at: string;
  partyId: number;
  /** Null for a change that is no party's. */
  party: Party | null;
  actor: string;
  address: string | null;
  action: string;
  detail: string;
  outcome: string | null;
}

export interface LinkHealth {
  kind: string;
  name: string;
  /** Null if it has not been called since this node started. */
  isUp: boolean | null;
  at: string | null;
  error: string | null;
}
