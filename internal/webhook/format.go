package webhook

import (
	"net/url"
	"strings"
	"unicode/utf16"

	"leadoff/state"
)

// Format is the kind of body that an endpoint takes.
type Format string

// The formats. The zero Format is Auto too.
const (
	Auto    Format = "auto"
	JSON    Format = "json"
	Slack   Format = "slack"
	Discord Format = "discord"
)

var formatOfHost = map[string]Format{
	"hooks.slack.com":       Slack,
	"hooks.slack-gov.com":   Slack,
	"discord.com":           Discord,
	"ptb.discord.com":       Discord,
	"canary.discord.com":    Discord,
	"discordapp.com":        Discord,
	"ptb.discordapp.com":    Discord,
	"canary.discordapp.com": Discord,
}

// orThatOf resolves Auto.
func (f Format) orThatOf(address *url.URL) Format {
	if f != Auto && f != "" {
		return f
	}
	if format, isKnown := formatOfHost[strings.ToLower(address.Hostname())]; isKnown {
		return format
	}
	return JSON
}

const (
	// maxChatLength is Discord's limit, which is below Slack's. Only absurd names make a text this long.
	maxChatLength = 2000
	// suppressEmbeds is Discord's flag for a message whose links get no preview.
	suppressEmbeds = 1 << 2
)

type object = map[string]any

// body returns what to encode as JSON. A scorer can type any name, so for a chat service the text is
// escaped, and the service is also told to find no mentions in it.
func (f Format) body(m message) any {
	switch f {
	case Slack:
		return object{
			"text":         chatText(m, slackEscapes),
			"mrkdwn":       false,
			"unfurl_links": false,
			"unfurl_media": false,
		}
	case Discord:
		return object{
			"content":          chatText(m, discordEscapes),
			"allowed_mentions": object{"parse": []string{}},
			"flags":            suppressEmbeds,
		}
	default:
		return m
	}
}

// brokenMention has a zero-width space. Other services take Slack's format, and some find a mention in a plain "@channel".
const brokenMention = "@\u200b"

var slackEscapes = map[rune]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '@': brokenMention}

var discordEscapes = map[rune]string{
	'\\': `\\`, '*': `\*`, '_': `\_`, '~': `\~`, '`': "\\`", '|': `\|`, '-': `\-`,
	'<': `\<`, '>': `\>`, '[': `\[`, ']': `\]`, '#': `\#`, '@': brokenMention,
}

// chatText returns a message's text for people, escaped, and cut between characters if it is too long.
func chatText(m message, escapes map[rune]string) string {
	text := m.Text
	if m.Source == state.FromReplay {
		// A JSON endpoint has the source, but a channel would take this for a game in play.
		text = "Replay: " + text
	}

	var escaped strings.Builder
	length := 0
	for _, r := range text {
		part, isSpecial := escapes[r]
		if !isSpecial {
			part = string(r)
		}
		length += len(utf16.Encode([]rune(part)))
		if length >= maxChatLength {
			return escaped.String() + "…"
		}
		escaped.WriteString(part)
	}
	return escaped.String()
}
