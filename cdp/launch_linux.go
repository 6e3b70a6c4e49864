package cdp

import "syscall"

// processAttributes gives the browser a session of its own, out of reach of the terminal's Ctrl-C and hang-up.
func processAttributes(endsWithUs bool) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setsid: true}
	if endsWithUs {
		attributes.Pdeathsig = syscall.SIGINT
	}
	return attributes
}
