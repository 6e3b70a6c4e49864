// Adds or removes a constructed style sheet, which no CSP blocks. tabtui's world lasts as long as the document, and remembers them.
(function (/** @type {{name: string, css: string, remove: boolean}} */ { name, css, remove }) {
  /** @type {Map<CSSStyleSheet, {name: string, css: string}>} */
  const added = Reflect.get(globalThis, "addedSheets") ?? new Map();
  Reflect.set(globalThis, "addedSheets", added);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  if (!remove && sheet.cssRules.length === 0) throw new Error("the file has no CSS rule that the browser understands");
  const going = [...added].filter(([, old]) => !name || old.name === name || old.css === css).map(([old]) => old);
  if (remove && going.length === 0) throw new Error("that style was not added to this page");
  going.forEach((old) => added.delete(old));
  if (!remove) added.set(sheet, { name, css });
  document.adoptedStyleSheets = [...document.adoptedStyleSheets.filter((old) => !going.includes(old)), ...remove ? [] : [sheet]];
  return true;
});
