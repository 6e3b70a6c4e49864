// Styles, elements and resources.
(function (/** @type {Kit} */ kit) {
  "use strict";

  /** Where the page's CSP blocks a style element, a constructed sheet follows it instead. @param {HTMLStyleElement} style */
  function shadow(style) {
    const root = style.getRootNode();
    if (style.sheet || !style.parentNode || !(root instanceof Document || root instanceof ShadowRoot)) return;
    const sheet = new CSSStyleSheet();
    const follow = () => sheet.replaceSync(style.isConnected ? style.textContent ?? "" : "");
    const observer = new MutationObserver(follow);
    observer.observe(style, { childList: true, characterData: true, subtree: true });
    observer.observe(style.parentNode, { childList: true });
    follow();
    root.adoptedStyleSheets.push(sheet);
  }

  /** @param {ParentNode | null} parent @param {string} tag @param {Record<string, string>} [attributes] */
  function add(parent, tag, attributes) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes ?? {})) {
      if (name === "textContent") element.append(value);
      else if (name === "innerHTML") element.innerHTML = value;
      else element.setAttribute(name, value);
    }
    const belongsInHead = /^(script|style|link|meta)$/i.test(tag);
    (parent ?? (belongsInHead ? document.head : document.body) ?? document.documentElement).append(element);
    if (element instanceof HTMLStyleElement) shadow(element);
    return element;
  }

  kit.offer("GM_addStyle", (/** @type {string} */ css) => {
    kit.require("GM_addStyle");
    return add(null, "style", { textContent: css });
  });
  kit.offer("GM_addElement", (/** @type {ParentNode | string} */ first, /** @type {never} */ second, /** @type {never} */ third) => {
    kit.require("GM_addElement");
    return typeof first === "string" ? add(null, first, second) : add(first, second, third);
  });
  for (const [grant, form] of /** @type {const} */ ([["GM_getResourceText", "text"], ["GM_getResourceURL", "url"]])) {
    kit.offer(grant, (/** @type {string} */ name) => {
      kit.require(grant);
      return kit.config.resources[name]?.[form];
    });
  }
});
