/** Describes the elements that media.js found, and their own captions. It changes nothing. */
(/** @this {HTMLMediaElement[]} */ function () {
  return this.map((media) => {
    const elements = [...media.querySelectorAll("track")];
    // cues.js adds this one, and notes on it which track it took the place of.
    const applied = elements.find((element) => "tabtui" in element.dataset);
    const { width, height } = media.getBoundingClientRect();
    return {
      playing: !media.paused && !media.ended,
      area: media.checkVisibility({ visibilityProperty: true }) ? width * height : 0,
      inPlayer: media.closest(".html5-video-player") !== null,
      applied: applied !== undefined,
      playhead: Math.round(media.currentTime * 1000),
      tracks: [...media.textTracks].flatMap((track, index) => {
        if (track === applied?.track || !["subtitles", "captions"].includes(track.kind)) return [];
        return {
          index,
          language: track.language,
          label: track.label,
          showing: track.mode === "showing" || applied?.dataset.tabtui === String(index),
          default: elements.some((element) => element.track === track && element.default),
        };
      }),
    };
  });
});
