// Selects a text where it occurs for the nth time, as the browser's Find would.
(function (/** @type {{text: string, nth: number}} */ { text, nth }) {
  getSelection()?.removeAllRanges();
  let found = false;
  for (let i = 0; i <= nth && Reflect.get(window, "find").call(window, text, true); i++) found = true;
  getSelection()?.anchorNode?.parentElement?.scrollIntoView({ block: "center" });
  return found;
});
