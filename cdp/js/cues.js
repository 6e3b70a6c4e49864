/**
 * Shows cues on a video in place of its own, until the event named `undo` reaches it or it plays something else.
 * An event serves because any world of any later connection can send it, and it needs no global.
 * On YouTube this runs in the page's world, to ask the player which video it has.
 */
(/**
 * @this {HTMLMediaElement}
 * @param {{cues: {start: number, end: number, text: string}[], language: string, undo: string, youtube: boolean}} input
 */
async function ({ cues, language, undo, youtube }) {
  const undone = new AbortController();
  const { signal } = undone;
  this.addEventListener(undo, () => undone.abort(), { signal });

  /** @param {HTMLMediaElement} media */
  function replaceTracks(media) {
    const tracks = [...media.textTracks];
    const element = document.createElement("track");
    Object.assign(element, { kind: "subtitles", label: "tabtui", srclang: language, src: "data:text/vtt,WEBVTT" });
    element.dataset.tabtui = "";
    for (const [index, track] of tracks.entries()) {
      const { kind, mode } = track;
      if (kind !== "subtitles" && kind !== "captions") continue;
      if (mode === "showing") element.dataset.tabtui = String(index);
      // Hidden ones go off too: players draw those themselves.
      track.mode = "disabled";
      signal.addEventListener("abort", () => (track.mode = mode));
    }
    // Unlike a track from addTextTrack, an element can be removed again.
    media.append(element);
    element.track.mode = "showing";
    signal.addEventListener("abort", () => element.remove());
    return element;
  }

  /**
   * @param {HTMLMediaElement} media
   * @param {TextTrack} track
   */
  function followPlayer(media, track) {
    const player = /** @type {YouTubePlayer} */ (media.closest(".html5-video-player"));
    const root = /** @type {Document | ShadowRoot} */ (media.getRootNode());
    // A constructed sheet passes any CSP.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(".ytp-caption-window-container { display: none !important }");
    root.adoptedStyleSheets.push(sheet);
    signal.addEventListener("abort", () => (root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet)));

    // The next video plays in the same element, and so do advertisements, which the cues must outlast.
    const videoId = () => player.getPlayerResponse()?.videoDetails?.videoId;
    const applied = videoId();
    const check = () => {
      if ((videoId() ?? applied) !== applied) undone.abort();
      else track.mode = player.classList.contains("ad-showing") ? "hidden" : "showing";
    };
    for (const type of ["emptied", "loadedmetadata", "timeupdate"]) media.addEventListener(type, check, { signal });
  }

  const element = replaceTracks(this);
  if (youtube) followPlayer(this, element.track);
  else this.addEventListener("emptied", () => undone.abort(), { signal });

  // Loading empties a track, so its cues come after. They show even if the page's CSP refused the empty file.
  await new Promise((resolve) => {
    element.onload = element.onerror = signal.onabort = resolve;
  });
  for (const { start, end, text } of cues) {
    const cue = new VTTCue(start / 1000, end / 1000, text.replaceAll("&", "&amp;").replaceAll("<", "&lt;"));
    if (youtube) cue.line = -3; // above its controls, which the browser does not know of
    element.track.addCue(cue);
  }
});
