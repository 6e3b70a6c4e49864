// Runs before every document's first script. Where the script matches, it leaves its
// text for launch.js, which runs next and takes the shelf away again.
(function (/** @type {{shelf: string, revision: string, rules: Rules, source: string}} */ { shelf, revision, rules, source }) {
  if (rules.noFrames && window !== top || !/^(https?|file):$/.test(location.protocol)) return;
  const matches = (/** @type {string} */ pattern) => new RegExp(pattern, "i").test(location.href);
  if (!rules.include.some(matches) || rules.exclude.some(matches)) return;
  Reflect.set(globalThis, shelf, { ...Reflect.get(globalThis, shelf), [revision]: source });
});
