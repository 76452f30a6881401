import { element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { catalogueOf, nameIn, providerLinkOf, type Service, servicesFor, toolsFor } from "../../core/billpay/index.ts";
import { writeService } from "./menu-service.ts";
import type { SingleOperation } from "./point.ts";
import { givenIn } from "./wire.ts";

const inOrder = <Entry extends { order: number }>(entries: Entry[]): Entry[] =>
  entries.toSorted((a, b) => a.order - b.order);

export const menu: SingleOperation = async (deps, { agent, settings }, asked) => {
  const given = givenIn(asked);
  const { locale, "service-type": category } = given;
  const options = {
    locale,
    properties: given["include-properties"] === "1",
    additionals: given["include-additionals"] === "1",
  };
  const showsProviders = settings.showProviders && given["include-providers"] === "1";
  const catalogue = await catalogueOf(deps);
  const services = inOrder(servicesFor(catalogue, agent)).filter(
    (service) => !category || service.category === Number(category),
  );
  const folders = inOrder(catalogue.folders);
  const write = (service: Service): XmlElement =>
    writeService(
      service,
      toolsFor(catalogue, service),
      showsProviders ? providerLinkOf(deps, service.provider) : undefined,
      options,
    );

  /** A folder with none of this agent's services anywhere in it is left out. */
  function contentOf(id: number | undefined): XmlElement[] {
    const inner = folders
      .filter(({ parent }) => parent === id)
      .map((folder) =>
        element(
          "folder",
          { id: folder.id, name: nameIn(folder, locale), img: folder.image, order: folder.order },
          contentOf(folder.id),
        ),
      );
    return [
      ...inner.filter(({ children }) => children.length > 0),
      ...services.filter(({ folder }) => folder === id).map(write),
    ];
  }

  return element("result", { code: 0 }, given["with-hierarchy"] === "0" ? services.map(write) : contentOf(undefined));
};

export const menuVersion: SingleOperation = async (deps, { agent }) =>
  element("result", { code: 0, "menu-version": Math.max((await catalogueOf(deps)).revision, agent.servicesRevision) });
