// The worker holds no logic: it is loaded once for each browser run, so it may
// outlive the tabtui that loaded it. Each connection brings its own (js/helper.js).

// A message from wake.html is what starts a sleeping worker.
chrome.runtime.onMessage.addListener(() => {});

// Chrome remembers the listeners of a tabtui that was killed, and would wake this
// worker for every tab event. Adding and removing one makes it forget them.
for (const event of [...Object.values(chrome.tabs), ...Object.values(chrome.tabGroups), ...Object.values(chrome.windows)]) {
  if (typeof event === "object" && "addListener" in event) {
    const listener = () => {};
    event.addListener(listener);
    event.removeListener(listener);
  }
}
