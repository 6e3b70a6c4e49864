/** YouTube's player element, as far as tabtui uses it. None of this is documented; see testdata/youtube.js. */
interface YouTubePlayer extends HTMLElement {
  getPlayerResponse(): null | undefined | {
    videoDetails?: { videoId: string };
    captions?: {
      playerCaptionsTracklistRenderer?: {
        captionTracks?: {
          baseUrl: string;
          languageCode: string;
          vssId: string;
          kind?: string;
          name?: { simpleText?: string; runs?: { text: string }[] };
        }[];
        audioTracks?: { defaultCaptionTrackIndex?: number }[];
        defaultAudioTrackIndex?: number;
      };
    };
  };
  getCurrentTime(): number;
  seekTo(seconds: number, allowSeekAhead: boolean): void;
  getOptions?(): string[];
  getOption(module: "captions", option: "track"): YouTubeChoice | null | undefined;
  getOption(module: "captions", option: "tracklist"): YouTubeChoice[] | null | undefined;
  setOption(module: "captions", option: "track", value: YouTubeChoice): void;
  loadModule(module: "captions"): void;
  unloadModule(module: "captions"): void;
}

/** A track as the captions module names it. An empty one means off. */
interface YouTubeChoice {
  languageCode?: string;
  vss_id?: string;
  kind?: string;
}
