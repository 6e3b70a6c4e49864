// Makes a `window` for a script in the page's world that keeps what is put on it to
// itself, so that the script's jQuery does not replace the page's.
(function () {
  "use strict";
  /** @type {Record<PropertyKey, unknown>} */
  const own = Object.create(null);
  const page = /** @type {Record<PropertyKey, unknown>} */ (/** @type {unknown} */ (window));
  const names = /^(window|self|globalThis|top|parent|frames)$/;

  /** @type {object} */
  const shield = new Proxy(own, {
    has: (_, key) => key in own || typeof key === "string" && (names.test(key) || /^on/.test(key) && key in page),
    get(_, key) {
      if (key in own) return own[key];
      const value = page[key];
      if (value === window) return shield;
      // The browser's methods refuse any `this` but the real window.
      const isMethod = typeof value === "function" && !value.prototype && /^[a-z]/.test(String(key)) && !Object.keys(value).length;
      return isMethod ? value.bind(window) : value;
    },
    set(_, key, value) {
      const isBrowsers = !(key in own) && key in page && /^(on[a-z]+|location|name|status)$/.test(String(key));
      (isBrowsers ? page : own)[key] = value;
      return true;
    },
  });
  return shield;
});
