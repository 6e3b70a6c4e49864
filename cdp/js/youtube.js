/** Describes YouTube's player around a video as survey.js would, or gives null for a look-alike. It runs in the page's world. */
(/** @this {HTMLMediaElement} */ function () {
  const player = /** @type {YouTubePlayer} */ (this.closest(".html5-video-player"));
  if (typeof player.getPlayerResponse !== "function") return null;
  const list = player.getPlayerResponse()?.captions?.playerCaptionsTracklistRenderer;
  const tracks = list?.captionTracks ?? [];
  const showing = player.getOption("captions", "track")?.vss_id;
  // The list is in alphabetical order, but an automatic track tells which language is spoken.
  const preset = list?.audioTracks?.[list.defaultAudioTrackIndex ?? 0]?.defaultCaptionTrackIndex ??
    tracks.findIndex((track) => track.kind === "asr");
  return {
    playhead: Math.round(player.getCurrentTime() * 1000),
    tracks: tracks.map((track, index) => ({
      index,
      language: track.languageCode,
      label: track.name?.simpleText ?? track.name?.runs?.[0]?.text ?? "",
      showing: showing !== undefined && track.vssId === showing,
      default: index === preset,
      automatic: track.kind === "asr",
    })),
  };
});
