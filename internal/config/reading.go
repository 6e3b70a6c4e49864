package config

import (
	"slices"

	"tabtui/internal/llm"
)

// LLM says which model to use. The builtin provider uses none.
type LLM struct {
	Provider string `toml:"provider" json:"provider"`
	Model    string `toml:"model" json:"model"`
	BaseURL  string `toml:"base_url" json:"base_url"`
	APIKey   Secret `toml:"api_key" json:"api_key"`
}

// Providers lists the values of llm.provider.
func Providers() []string { return append([]string{"builtin", "chrome"}, llm.Providers...) }

// For gives a provider's settings. Those that were written for one provider never go to another.
func (l LLM) For(provider string) llm.Settings {
	if provider != l.Provider && slices.Contains(llm.Providers, l.Provider) {
		return llm.Settings{Provider: provider}
	}
	return llm.Settings{Provider: provider, Model: l.Model, BaseURL: l.BaseURL, Key: string(l.APIKey)}
}

// Summary is how a summary looks unless a flag says otherwise.
type Summary struct {
	Length string `toml:"length" json:"length"`
	Style  string `toml:"style" json:"style"`
}

// Speech is how text is read aloud.
type Speech struct {
	Engine   string  `toml:"engine" json:"engine"`
	BaseURL  string  `toml:"base_url" json:"base_url"`
	APIKey   Secret  `toml:"api_key" json:"api_key"`
	Model    string  `toml:"model" json:"model"`
	Voice    string  `toml:"voice" json:"voice"`
	Speed    float64 `toml:"speed" json:"speed"`
	Pitch    float64 `toml:"pitch" json:"pitch"`
	Autoplay bool    `toml:"autoplay" json:"autoplay"`
}
