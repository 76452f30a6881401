import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import type { Origin } from "../../core/billpay/index.ts";
import { findAgent, type PartyDeps, protocolSettingsOf, type Terminal } from "../../core/merchants/index.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import { POINTS_SETTINGS, type PointSettings, PROTOCOL, pointKey } from "./settings.ts";

export interface Point extends Origin {
  settings: PointSettings;
}

/** Answers all of a packet's elements of one name: one answer for each, in their order. */
export type Operation = (deps: PaylogicAgentDeps, point: Point, elements: XmlElement[]) => Promise<XmlElement[]>;

export type SingleOperation = (deps: PaylogicAgentDeps, point: Point, asked: XmlElement) => Promise<XmlElement>;

export function inTurn(operation: SingleOperation): Operation {
  return async (deps, point, elements) => {
    const answers: XmlElement[] = [];
    for (const asked of elements) answers.push(await operation(deps, point, asked));
    return answers;
  };
}

export const settingsOf = (terminal: Terminal, point: unknown): PointSettings | undefined =>
  protocolSettingsOf(terminal, POINTS_SETTINGS)?.find((each) => each.point === Number(point));

/** `ownIds` can be switched either way, and what the point sent before that is still its own. */
export function seriesOf(point: string | number, ownIds: boolean): Pick<Origin, "series" | "otherSeries"> {
  const own = pointKey(point);
  return ownIds ? { series: own, otherSeries: PROTOCOL } : { series: PROTOCOL, otherSeries: own };
}

export async function findPoint(deps: PartyDeps, number: string | undefined): Promise<Point | undefined> {
  const agent = number && /^\s*\d{1,10}\s*$/.test(number) ? await findAgent(deps, pointKey(Number(number))) : undefined;
  const settings = agent && settingsOf(agent.terminal, number);
  if (!agent || !settings) return undefined;
  return {
    agent,
    settings,
    protocol: PROTOCOL,
    ...seriesOf(settings.point, settings.ownIds),
    point: String(settings.point),
    ignoresThreshold: !settings.lowBalanceBlock,
  };
}
