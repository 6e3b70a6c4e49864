// ==UserScript==
// @name         Allow paste
// @namespace    tabtui/examples
// @version      1.0
// @description  Keeps pages from blocking paste into their input fields. It changes a built-in of the page's, so it runs in the page's world.
// @match        *://*/*
// @run-at       document-start
// @grant        none
// ==/UserScript==

const { preventDefault } = Event.prototype;

ClipboardEvent.prototype.preventDefault = function () {
  if (this.type !== "paste" || !(this.target instanceof HTMLInputElement)) preventDefault.call(this);
};
