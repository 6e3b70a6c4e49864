package userscripts

// gmInfo is what js/core.js needs to make GM_info. It leaves out what is empty, since it may be preloaded.
type gmInfo struct {
	Version  string   `json:"version"`
	MetaText string   `json:"scriptMetaStr"`
	UUID     string   `json:"uuid"`
	Script   gmScript `json:"script"`
}

type gmScript struct {
	Namespace      string       `json:"namespace,omitempty"`
	Version        string       `json:"version,omitempty"`
	Description    string       `json:"description,omitempty"`
	Author         string       `json:"author,omitempty"`
	Homepage       string       `json:"homepage,omitempty"`
	HomepageURL    string       `json:"homepageURL,omitempty"`
	SupportURL     string       `json:"supportURL,omitempty"`
	Icon           string       `json:"icon,omitempty"`
	UpdateURL      string       `json:"updateURL,omitempty"`
	DownloadURL    string       `json:"downloadURL,omitempty"`
	NoFrames       bool         `json:"noframes,omitempty"`
	Matches        []string     `json:"matches,omitempty"`
	ExcludeMatches []string     `json:"excludeMatches,omitempty"`
	Includes       []string     `json:"includes,omitempty"`
	Excludes       []string     `json:"excludes,omitempty"`
	Connects       []string     `json:"connects,omitempty"`
	Requires       []string     `json:"require,omitempty"`
	Resources      []gmResource `json:"resources,omitempty"`
}

type gmResource struct {
	Name string `json:"name"`
	URL  string `json:"url"`
}

func newGMInfo(s *script, version string) gmInfo {
	m := s.meta
	info := gmInfo{Version: version, MetaText: m.Header, UUID: s.id, Script: gmScript{
		Namespace: m.Namespace, Version: m.Version, Description: m.Description, Author: m.Author,
		Homepage: m.Homepage, HomepageURL: m.Homepage, SupportURL: m.SupportURL, Icon: m.Icon, UpdateURL: m.UpdateURL, DownloadURL: m.DownloadURL,
		NoFrames: m.NoFrames, Matches: m.Matches, ExcludeMatches: m.ExcludeMatches,
		Includes: m.Includes, Excludes: m.Excludes, Connects: m.Connects, Requires: m.Requires,
	}}
	for _, each := range m.Resources {
		info.Script.Resources = append(info.Script.Resources, gmResource(each))
	}
	return info
}
