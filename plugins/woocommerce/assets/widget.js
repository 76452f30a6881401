// Shows the gateway's checkout in the shop's page. If its loader did not come, the link below it still leads there.
(() => {
  const container = document.getElementById("sluice-widget");
  // The shop's server asks the gateway what has happened, and takes nothing from these events.
  const goBack = () => location.replace(container.dataset.returnUrl);

  window.Sluice?.open({
    container,
    url: container.dataset.url,
    onSuccess: goBack,
    onFailure: ({ isFinal }) => isFinal && goBack(),
  });
})();
