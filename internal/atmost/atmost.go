// Package atmost has the most bytes that tabtui takes of each kind of input. docs/files.md lists them for users.
package atmost

// The limits. Input past one is refused before it is read.
const (
	Config   = 1 << 20
	Style    = 5 << 20
	Session  = 20 << 20
	Script   = 20 << 20 // also each file that it requires, and each value that it stores
	Page     = 50 << 20
	Captions = 50 << 20
	Pipe     = 64 << 20
	Backup   = 500 << 20
	Response = 500 << 20
)
