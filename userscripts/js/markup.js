// A preloaded world is under the page's Trusted Types until Go has reached it, a moment into the
// document. Until then, this keeps innerHTML working, which jQuery needs as it loads.
(function (/** @type {Kit} */ kit) {
  "use strict";
  const markup = kit.config.world && Object.getOwnPropertyDescriptor(Element.prototype, "innerHTML");
  if (!markup) return;
  Object.defineProperty(Element.prototype, "innerHTML", {
    ...markup,
    /** @this {Element} @param {string} html */
    set(html) {
      try {
        markup.set?.call(this, html);
      } catch (error) {
        if (!(error instanceof TypeError && error.message.includes("TrustedHTML"))) throw error;
        this.setHTML(`${html}`, { sanitizer: {} });
      }
    },
  });
});
