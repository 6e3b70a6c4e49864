// Gathers a page's facts and its visible text, with that of open shadow roots and same-origin frames.
(function () {
  const mostText = 5_000_000;
  const facts = {
    title: document.title, language: document.documentElement?.lang ?? "", text: "", selection: "", before: "", after: "",
    description: document.querySelector("meta[name=description i]")?.getAttribute("content") ??
      document.querySelector("meta[property='og:description']")?.getAttribute("content") ?? "",
    headings: /** @type {{level: number, text: string}[]} */ ([]),
  };

  /** @param {Document} page */
  function noteSelection(page) {
    const field = /** @type {HTMLTextAreaElement | null} */ (page.activeElement);
    const selection = page.getSelection();
    if (facts.selection || !selection?.toString().trim() || field?.type === "password") return;
    facts.selection = selection.toString();
    const range = selection.rangeCount ? selection.getRangeAt(0) : null;
    const block = range?.startContainer.parentElement?.closest("p, li, td, dd, h1, h2, h3, blockquote, div, body");
    if (!range || !block) return;
    const before = page.createRange(), after = page.createRange();
    before.selectNodeContents(block);
    before.setEnd(range.startContainer, range.startOffset);
    after.selectNodeContents(block);
    after.setStart(range.endContainer, range.endOffset);
    facts.before = before.toString().slice(-500).replace(/\s+/g, " ");
    facts.after = after.toString().slice(0, 500).replace(/\s+/g, " ");
  }

  /** @param {Document | ShadowRoot} root */
  function read(root) {
    const isPage = !("host" in root);
    if (isPage) noteSelection(root);
    for (const part of isPage ? [root.body] : root.childNodes) {
      // The innerText of what is not drawn is its source.
      const element = /** @type {HTMLElement | null} */ (part);
      const text = part?.nodeType === Node.TEXT_NODE ? part.nodeValue : element?.checkVisibility?.() && element.innerText;
      if (text) facts.text += `${text}\n`;
    }
    for (const element of root.querySelectorAll("*")) {
      if (/^h[1-6]$/.test(element.localName) && root.getRootNode({ composed: true }) === document) {
        facts.headings.push({ level: Number(element.localName[1]), text: element.textContent?.replace(/\s+/g, " ").trim() ?? "" });
      }
      const inner = element.shadowRoot ?? (element.localName === "iframe" && /** @type {HTMLIFrameElement} */ (element).contentDocument);
      if (inner && facts.text.length < mostText) read(inner);
    }
  }

  read(document);
  return { ...facts, text: facts.text.slice(0, mostText) };
});
