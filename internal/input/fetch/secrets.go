package fetch

import (
	"bytes"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/input/source"
)

// secrets holds what the environment gave to a source, in each form in which it may come back.
type secrets []string

// passwordInAddress matches the password of any address, whether or not it is known to us.
var passwordInAddress = regexp.MustCompile(`(://[^\s/:@]*:)([^\s/]+)@`)

func escape(secret string) string { return strings.ReplaceAll(url.QueryEscape(secret), "+", "%20") }

func asItIs(secret string) string { return secret }

// add notes a secret, and the password in it if it is an address.
func (s *secrets) add(secret string) {
	if secret == "" {
		return
	}
	*s = append(*s, secret, escape(secret))
	if match := passwordInAddress.FindStringSubmatch(secret); match != nil {
		password, _ := url.PathUnescape(match[2])
		s.add(match[2])
		s.add(password)
	}
}

// expand fills in each ${NAME} of a text, in the given form, and notes the values.
func (s *secrets) expand(text string, form func(string) string, faults *fault.List) string {
	expanded, err := source.Expand(text, func(secret string) string {
		s.add(secret)
		return form(secret)
	})
	faults.Add(fault.Of(err)...)
	return expanded
}

// scrub puts stars in place of the secrets.
func (s secrets) scrub(text string) string {
	longestFirst := func(a, b string) int { return len(b) - len(a) }
	for _, secret := range slices.SortedFunc(slices.Values(s), longestFirst) {
		text = strings.ReplaceAll(text, secret, "***")
	}
	return passwordInAddress.ReplaceAllString(text, "${1}***@")
}

// redact makes a server's or the network's words fit for a message: one short line, without secrets.
func (s secrets) redact(text string) string {
	line := []rune(render.OneLine(s.scrub(text)))
	return string(line[:min(len(line), 200)])
}

// repeatedIn reports whether data that is to be stored holds a secret. A short value, such as a year, may be
// among the figures by chance, and an address is no secret to its own server.
func (s secrets) repeatedIn(data []byte) bool {
	const shortestSecret = 12
	return slices.ContainsFunc(s, func(secret string) bool {
		return len(secret) >= shortestSecret && !strings.Contains(secret, "://") && bytes.Contains(data, []byte(secret))
	})
}
