// ==UserScript==
// @name         Reading time
// @namespace    tabtui/examples
// @version      1.0
// @description  Shows how long a long page takes to read. It has grants, so it runs in an isolated world.
// @match        *://*/*
// @match        file:///*
// @noframes
// @grant        GM_addStyle
// @grant        GM_getValue
// @grant        GM_setValue
// @grant        GM_registerMenuCommand
// ==/UserScript==

/* global GM_addStyle, GM_getValue, GM_setValue, GM_registerMenuCommand */
const words = document.body.innerText.split(/\s+/).length;
const badge = document.createElement("div");
badge.id = "reading-time";

function show() {
  badge.textContent = `${Math.ceil(words / GM_getValue("pace", 230))} min`;
}

if (words > 300) {
  GM_addStyle(`#reading-time {
    position: fixed; right: 1em; bottom: 1em; z-index: 9999; padding: .3em .8em;
    border-radius: 1em; background: #222c; color: white; font: 13px system-ui; pointer-events: none;
  }`);
  document.body.append(badge);
  show();
  for (const [caption, by] of Object.entries({ "I read faster": 30, "I read slower": -30 })) {
    GM_registerMenuCommand(caption, () => {
      GM_setValue("pace", Math.max(50, GM_getValue("pace", 230) + by));
      show();
    });
  }
}
