// Lists the gateway in the block checkout. Its words come from PHP, already in the page's language.
(() => {
  const { createElement } = window.wp.element;
  const { decodeEntities } = window.wp.htmlEntities;
  const settings = window.wc.wcSettings.getPaymentMethodData("sluice", {});
  const title = decodeEntities(settings.title);
  const Label = ({ components }) => createElement(components.PaymentMethodLabel, { text: title });
  const Description = () => decodeEntities(settings.description);

  window.wc.wcBlocksRegistry.registerPaymentMethod({
    name: "sluice",
    label: createElement(Label),
    ariaLabel: title,
    content: createElement(Description),
    edit: createElement(Description),
    canMakePayment: () => true,
    supports: { features: settings.supports },
  });
})();
