// A stand-in for YouTube's player. It was never compared with the real one: it holds what public
// browser extensions that read captions say of it, or rely on.
//
// - The API is methods on #movie_player, which only the page's world sees.
// - A track's baseUrl answers 200 with no body. The player adds pot, potc, c and cver, and pot is for one video.
// - It asks for a track when that is switched on, and not again while it shows.
// - Captions are a module, which has no options until it is loaded. The track {} means off.
// - The page clears its resource timeline.
// - Another video plays in the same element with no page load, as do advertisements, under the class ad-showing.
const player = document.getElementById("movie_player");
const video = player.querySelector("video");
const button = player.querySelector(".ytp-subtitles-button");
const ownCaptions = player.querySelector(".ytp-caption-window-container");
const catalog = { first: [".de", "a.en", ".en-GB"], second: ["a.fr"], bare: [] };
let videoId, loaded = false, showing = {};

const choices = () => catalog[videoId].map((id) => ({ vss_id: id, languageCode: id.split(".")[1], kind: id[0] === "a" ? "asr" : "" }));
const baseUrl = ({ languageCode, kind }) => `/api/timedtext?v=${videoId}&exp=xpe${kind && "&kind=" + kind}&lang=${languageCode}`;

function show(choice) {
  const same = choice?.vss_id === showing.vss_id;
  showing = choice ?? {};
  button.ariaPressed = String(Boolean(choice));
  if (same) return;
  ownCaptions.textContent = "";
  if (!choice) return;
  const request = new XMLHttpRequest();
  request.open("GET", `${baseUrl(choice)}&potc=1&pot=token-${videoId}&fmt=json3&c=WEB&cver=2.0`);
  request.onload = () => {
    if (showing === choice) ownCaptions.textContent = request.responseText;
  };
  request.send();
}

Object.assign(player, {
  getPlayerResponse() {
    const captionTracks = choices().map((choice) => ({
      baseUrl: baseUrl(choice), vssId: choice.vss_id, languageCode: choice.languageCode, kind: choice.kind || undefined,
      name: { simpleText: new Intl.DisplayNames("en", { type: "language" }).of(choice.languageCode) },
    }));
    return { videoDetails: { videoId }, captions: captionTracks.length ? { playerCaptionsTracklistRenderer: { captionTracks } } : undefined };
  },
  getCurrentTime: () => video.currentTime,
  seekTo: (seconds) => void (video.currentTime = seconds),
  getOptions: () => (loaded ? ["captions"] : []),
  getOption: (_, option) => (loaded ? { track: showing, tracklist: choices().filter((choice) => !choice.kind) }[option] : undefined),
  setOption(_, option, { languageCode, kind = "" }) {
    if (loaded && option === "track") show(choices().find((choice) => choice.languageCode === languageCode && choice.kind === kind));
  },
  loadModule() {
    if (!loaded) show(choices()[0]);
    loaded = true;
  },
  unloadModule() {
    show();
    loaded = false;
  },
});

/** Plays a video in place, and resolves once it has loaded. */
function watch(id) {
  if (id !== videoId) player.unloadModule();
  videoId = id;
  history.pushState(null, "", "?v=" + id);
  player.classList.remove("ad-showing");
  return load();
}

function advertise() {
  player.classList.add("ad-showing");
  return load();
}

function load() {
  video.src = "/video.webm";
  return new Promise((resolve) => (video.onloadeddata = () => resolve(true)));
}

watch("first");
