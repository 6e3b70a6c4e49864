// Puts text on the clipboard, from a hidden page of tabtui's own.
(function (/** @type {{type: string, data: string}} */ { type, data }) {
  document.addEventListener("copy", (event) => {
    event.clipboardData?.setData(type, data);
    event.preventDefault();
  });
  if (!document.execCommand("copy")) throw new Error("the browser refused to copy");
});
