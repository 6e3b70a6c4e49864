package llm

// Providers lists the names that Settings.Provider takes.
var Providers = []string{"openai", "gemini", "anthropic", "ollama", "compatible"}

// provider holds what differs from one provider to the next.
type provider struct {
	name, title    string
	baseURL, model string
	keyVariables   []string
	// hosted is set for the services that need a key and have large contexts.
	hosted bool
}

func findProvider(name string) (provider, bool) {
	switch name {
	case "openai":
		return provider{
			name: name, title: "OpenAI", hosted: true,
			baseURL:      "https://api.openai.com/v1",
			model:        "gpt-6-luna",
			keyVariables: []string{"OPENAI_API_KEY"},
		}, true
	case "gemini":
		return provider{
			name: name, title: "Gemini", hosted: true,
			baseURL:      "https://generativelanguage.googleapis.com/v1beta/openai",
			model:        "gemini-flash-lite-latest",
			keyVariables: []string{"GEMINI_API_KEY", "GOOGLE_API_KEY"},
		}, true
	case "anthropic":
		return provider{
			name: name, title: "Anthropic", hosted: true,
			baseURL:      "https://api.anthropic.com/v1",
			model:        "claude-haiku-5-5",
			keyVariables: []string{"ANTHROPIC_API_KEY"},
		}, true
	case "ollama":
		return provider{name: name, title: "Ollama", baseURL: "http://127.0.0.1:11434/v1"}, true
	case "compatible":
		return provider{name: name, title: "the model server"}, true
	}
	return provider{}, false
}
