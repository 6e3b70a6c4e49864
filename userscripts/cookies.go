package userscripts

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"strings"
	"time"

	protocol "github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/network"
	"golang.org/x/net/publicsuffix"

	"tabtui/internal/devtools"
)

// browserJar lends the browser's cookies to one request.
type browserJar struct {
	ctx     context.Context
	session *devtools.Session
}

func (j browserJar) read(address string) ([]*network.Cookie, error) {
	found, err := devtools.Call(j.ctx, j.session, network.GetCookies, network.GetCookiesParams{URLs: []string{address}})
	return found.Cookies, err
}

// Cookies implements http.CookieJar.
func (j browserJar) Cookies(address *url.URL) (cookies []*http.Cookie) {
	found, _ := j.read(address.String())
	for _, c := range found {
		value, quoted := strings.CutPrefix(c.Value, `"`)
		cookies = append(cookies, &http.Cookie{Name: c.Name, Value: strings.TrimSuffix(value, `"`), Quoted: quoted})
	}
	return cookies
}

// SetCookies implements http.CookieJar. Like a browser, it drops those that it cannot take.
func (j browserJar) SetCookies(address *url.URL, cookies []*http.Cookie) {
	sameSites := map[http.SameSite]string{http.SameSiteLaxMode: "lax", http.SameSiteStrictMode: "strict", http.SameSiteNoneMode: "no_restriction"}
	for _, c := range cookies {
		stored := cookie{Name: c.Name, Value: c.Value, Domain: c.Domain, Path: cmp.Or(c.Path, path.Dir(address.Path)), Secure: c.Secure, HTTPOnly: c.HttpOnly, SameSite: sameSites[c.SameSite]}
		if c.Quoted {
			stored.Value = `"` + c.Value + `"`
		}
		if c.MaxAge != 0 {
			c.Expires = time.Now().Add(time.Duration(c.MaxAge) * time.Second)
		}
		if !c.Expires.IsZero() {
			stored.Expires = float64(max(1, c.Expires.Unix()))
		}
		_ = j.write(address, stored)
	}
}

// cookie is in the shape of the extension API's, as GM_cookie has it.
type cookie struct {
	Name     string  `json:"name"`
	Value    string  `json:"value"`
	Domain   string  `json:"domain"`
	Path     string  `json:"path"`
	Secure   bool    `json:"secure"`
	HTTPOnly bool    `json:"httpOnly"`
	HostOnly bool    `json:"hostOnly"`
	Session  bool    `json:"session"`
	SameSite string  `json:"sameSite"`
	Expires  float64 `json:"expirationDate,omitempty"`
}

var sameSiteNames = map[string]network.CookieSameSite{"lax": "Lax", "strict": "Strict", "no_restriction": "None"}

func (j browserJar) write(address *url.URL, c cookie) error {
	params := network.SetCookieParams{
		Name: c.Name, Value: c.Value, URL: address.Scheme + "://" + address.Host, Path: "/" + strings.TrimLeft(c.Path, "/."),
		Secure: &c.Secure, HTTPOnly: &c.HTTPOnly, SameSite: sameSiteNames[c.SameSite], Expires: protocol.TimeSinceEpoch(c.Expires),
	}
	// Over DevTools, Chrome would take any domain.
	if host, domain := address.Hostname(), strings.ToLower(strings.TrimPrefix(c.Domain, ".")); domain != "" {
		suffix, _ := publicsuffix.PublicSuffix(domain)
		if domain != host && (suffix == domain || !strings.HasSuffix(host, "."+domain)) {
			return fmt.Errorf("%s cannot set a cookie for %s", host, c.Domain)
		} else if suffix != domain && !c.HostOnly && strings.Trim(domain, "0123456789.") != "" {
			params.Domain = "." + domain
		}
	}
	return devtools.Do(j.ctx, j.session, network.SetCookie, params)
}

type cookieRequest struct {
	cookie
	Action, URL string
}

// cookies reaches those of the sites that the script runs on, or may connect to.
func (r reply) cookies(ctx context.Context, q cookieRequest) ([]cookie, error) {
	address, err := url.Parse(cmp.Or(q.URL, r.url))
	if err != nil {
		return nil, err
	}
	if domain := strings.TrimPrefix(q.Domain, "."); q.URL == "" && domain != "" && !strings.HasSuffix("."+address.Hostname(), "."+domain) {
		address = &url.URL{Scheme: "https", Host: domain, Path: cmp.Or(q.Path, "/")}
	}
	if !r.program.meta.Runs(address.String()) && q.URL+q.Domain != "" {
		if err := r.permit(ctx, address); err != nil {
			return nil, err
		}
	}
	jar := browserJar{ctx, r.page.root.session}
	if q.Action == "set" {
		return nil, jar.write(address, q.cookie)
	}
	found, err := jar.read(address.String())
	listed := []cookie{}
	for _, c := range found {
		if q.Name != "" && c.Name != q.Name || q.Path != "" && c.Path != q.Path || !strings.HasSuffix(c.Domain, strings.TrimPrefix(q.Domain, ".")) {
			continue
		}
		if q.Action == "delete" && q.Name != "" {
			return nil, devtools.Do(ctx, jar.session, network.DeleteCookies, network.DeleteCookiesParams{Name: c.Name, Domain: c.Domain, Path: c.Path})
		}
		shown := cookie{c.Name, c.Value, c.Domain, c.Path, c.Secure, c.HTTPOnly, !strings.HasPrefix(c.Domain, "."), c.Session, "unspecified", max(0, c.Expires)}
		for name, value := range sameSiteNames {
			if value == c.SameSite {
				shown.SameSite = name
			}
		}
		listed = append(listed, shown)
	}
	return listed, err
}
