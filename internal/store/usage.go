package store

import (
	"context"
	"database/sql"
	"time"
)

// Usage is what an origin has asked of a model.
type Usage struct {
	Origin, Provider, Model             string
	Requests, InputTokens, OutputTokens int
}

// AddUsage adds to the totals of a day, which is a date in that time's own zone.
func (s *Store) AddUsage(ctx context.Context, day time.Time, usage Usage) error {
	return s.execute(ctx, `INSERT INTO usage VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
		requests = requests + excluded.requests,
		input_tokens = input_tokens + excluded.input_tokens,
		output_tokens = output_tokens + excluded.output_tokens`,
		usage.Origin, day.Format(time.DateOnly), usage.Provider, usage.Model, usage.Requests, usage.InputTokens, usage.OutputTokens)
}

// UsageSince totals one origin's use of each model, from the start of a day.
func (s *Store) UsageSince(ctx context.Context, origin string, day time.Time) ([]Usage, error) {
	return s.sumUsage(ctx, `WHERE origin = ? AND day >= ?`, origin, day.Format(time.DateOnly))
}

// AllUsage totals every origin's use of each model, in order of origin, provider and model.
func (s *Store) AllUsage(ctx context.Context) ([]Usage, error) {
	return s.sumUsage(ctx, "")
}

func (s *Store) sumUsage(ctx context.Context, where string, args ...any) ([]Usage, error) {
	return selectAll(ctx, s, func(rows *sql.Rows) (u Usage, err error) {
		err = rows.Scan(&u.Origin, &u.Provider, &u.Model, &u.Requests, &u.InputTokens, &u.OutputTokens)
		return u, err
	}, `SELECT origin, provider, model, sum(requests), sum(input_tokens), sum(output_tokens) FROM usage `+where+`
		GROUP BY origin, provider, model ORDER BY origin, provider, model`, args...)
}
