package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"leadoff/internal/webhook"
)

// webhookFlags say where cues and summaries are posted. The settings apply to every address.
type webhookFlags struct {
	// An address may have commas, so they cannot separate two.
	Webhook           []string       `placeholder:"URL" sep:"none" help:"Post cues, and a summary after each game, to Slack, Discord or any JSON endpoint. Repeat it, or put spaces between addresses."`
	WebhookTeam       []string       `placeholder:"NYY" help:"Post only this team's games; repeatable."`
	WebhookImportance float64        `placeholder:"POINTS" help:"Post only cues of at least this importance, such as 3."`
	WebhookMaxAge     time.Duration  `default:"2m" help:"Drop a cue that could not be posted this soon after its play."`
	WebhookFormat     webhook.Format `default:"auto" enum:"auto,json,slack,discord" help:"json, slack or discord. By default, by the address's host."`
}

func (f webhookFlags) webhooks() ([]webhook.Webhook, error) {
	if isValid := f.WebhookImportance >= 0; !isValid { // Written this way, it rejects NaN too.
		return nil, errors.New("--webhook-importance must be 0 or more")
	}
	if f.WebhookMaxAge <= 0 || f.WebhookMaxAge > webhook.MaxWait {
		return nil, fmt.Errorf("--webhook-max-age must be above zero, and at most 1h; got %s", f.WebhookMaxAge)
	}

	var webhooks []webhook.Webhook
	for i, text := range strings.Fields(strings.Join(f.Webhook, " ")) {
		address, err := webhook.ParseAddress(text)
		if err != nil {
			return nil, fmt.Errorf("--webhook number %d %w", i+1, err)
		}
		webhooks = append(webhooks, webhook.Webhook{
			Address:       address,
			Format:        f.WebhookFormat,
			Teams:         f.WebhookTeam,
			MinImportance: f.WebhookImportance,
			MaxAge:        f.WebhookMaxAge,
		})
	}
	return webhooks, nil
}
