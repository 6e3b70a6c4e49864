//go:build unix && !linux

package cdp

import "syscall"

func processAttributes(bool) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setsid: true}
}
