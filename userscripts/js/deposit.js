// Runs before every document's first script. Where the script matches, it offers its text to
// launch.js, which runs next. It does so by a listener, which no page can find should launch.js come too late.
(function (/** @type {{shelf: string, revision: string, rules: Rules, source: string}} */ { shelf, revision, rules, source }) {
  if (rules.noFrames && window !== top || !/^(https?|file):$/.test(location.protocol)) return;
  const matches = (/** @type {string} */ pattern) => new RegExp(pattern, "i").test(location.href);
  if (!rules.include.some(matches) || rules.exclude.some(matches)) return;
  addEventListener(shelf, (event) => { Reflect.set(event, revision, source); }, { once: true });
});
