/** Lists one frame's video and audio elements, also those in open shadow roots. */
(function () {
  /** @type {HTMLMediaElement[]} */
  const found = [];
  /** @type {(Document | ShadowRoot)[]} */
  const roots = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll("*")) {
      if (element.shadowRoot) roots.push(element.shadowRoot);
      if (element instanceof HTMLMediaElement) found.push(element);
    }
  }
  return found;
});
